// String, Int and Float against JavaScript's strings and numbers.
import fc from "fast-check";
import { type Law, option, printed, type Trial, trial, tuple, upTo, type Value } from "../model.ts";

type Texts = { readonly s: string; readonly t: string; readonly n: number };

const character = fc.constantFrom(..."aabZz{ \n\t\féÉß€\u00a0\ufeff\uffff🐫🐪");
const text = (maxLength: number): fc.Arbitrary<string> => fc.string({ unit: character, maxLength, size: "max" });
const texts: readonly Texts[] = [
  { s: "", t: "", n: 0 },
  { s: "aaaaa", t: "aa", n: 5 },
  { s: "né🐫 né", t: "né", n: 3 },
  { s: `${"aé".repeat(40)}b${"aé".repeat(9)}b`, t: `${"aé".repeat(9)}b`, n: 4 },
  ...fc
    .sample(fc.record({ s: text(20), t: text(2), n: fc.integer({ min: -1, max: 12 }) }), { seed: 13, numRuns: 60 })
    .map(({ s, t, n }) => ({ s, t, n })),
];

const bytes = (s: string): number => Buffer.byteLength(s);
const characterAt = (s: string, offset: number): string | undefined =>
  [...s].find((_, i, all) => bytes(all.slice(0, i).join("")) === offset);

const STRING: readonly Law<Texts>[] = [
  [
    '(String.length s, String.chars s, String.concat t [s; ""; s], String.concat t [])',
    ({ s, t }) => tuple(bytes(s), [...s], [s, "", s].join(t), ""),
  ],
  ["String.sub (t ^ s) (String.length t) (String.length s)", ({ s }) => s],
  ['String.sub "abcdefgh" n 2', ({ n }) => (n < 0 || n > 6 ? undefined : "abcdefgh".slice(n, n + 2))],
  ["String.trim s", ({ s }) => s.replace(/^[ \n\t\f]+|[ \n\t\f]+$/g, "")],
  [
    "(String.starts_with t s, String.ends_with t s, String.starts_with s (s ^ t), String.ends_with t (s ^ t))",
    ({ s, t }) => tuple(s.startsWith(t), s.endsWith(t), true, true),
  ],
  [
    "(String.uppercase_ascii s, String.lowercase_ascii s)",
    ({ s }) =>
      tuple(
        s.replaceAll("a", "A").replaceAll("b", "B").replaceAll("z", "Z").replaceAll("n", "N"),
        s.replaceAll("Z", "z"),
      ),
  ],
  ["String.split t s", ({ s, t }) => (t === "" ? [...s] : s.split(t))],
  ["String.find t s", ({ s, t }) => option(s.includes(t) ? Buffer.from(s).indexOf(t) : undefined)],
  ['String.replace t "$&" s', ({ s, t }) => s.replaceAll(t === "" ? /(?:)/gu : t, () => "$&")],
  [
    "String.fold_left (fun codes c -> String.code c :: codes) [] s",
    ({ s }) => Array.from(s, (c) => c.codePointAt(0) ?? 0).reverse(),
  ],
  ["String.char_at s n", ({ s, n }) => characterAt(s, n)],
  ["String.code t", ({ t }) => t.codePointAt(0)],
  ['String.concat "" (map (fun c -> String.of_code (String.code c)) (String.chars s))', ({ s }) => s],
  [
    "String.length (String.of_code (List.nth [-1; 0; 0x7f; 0x80; 0x7ff; 0x800; 0xd7ff; 0xd800; 0xdfff; 0xe000; 0xffff; 0x10000; 0x10ffff; 0x110000] (n + 1)))",
    ({ n }) => [undefined, 1, 1, 2, 2, 3, 3, undefined, undefined, 3, 3, 4, 4][n + 1],
  ],
  ["compare s t", ({ s, t }) => Buffer.compare(Buffer.from(s), Buffer.from(t))],
];

const INTEGERS: Readonly<Record<string, number>> = {
  "0": 0,
  "-0": 0,
  "+7": 7,
  "-12": -12,
  "007": 7,
  "1_000_": 1000,
  "0xfF": 255,
  "-0X10": -16,
  "0o17": 15,
  "0b101": 5,
  "0u9": 9,
  "9007199254740991": 2 ** 53 - 1,
  "-9007199254740991": 1 - 2 ** 53,
  "0x7fff_ffff_ffff_ffff": -1,
  "00000000000000000000001": 1,
};
const NO_INTEGERS = [
  "",
  "-",
  " 1",
  "1 ",
  "1\n",
  "12x",
  "1.",
  "1e3",
  "_1",
  "0x",
  "0x_1",
  "0b2",
  "0o8",
  "--1",
  "٣",
  "4611686018427387904",
  "-4611686018427387905",
  "0x8000000000000000",
  "9".repeat(30),
];

const FLOATS: Readonly<Record<string, string>> = {
  "1": "1.",
  "-0": "-0.",
  "+.5": "0.5",
  "2.": "2.",
  "1E3": "1000.",
  "1_0.2_5": "10.25",
  "1e14": "100000000000000.",
  "1e15": "1e+15",
  "1234567890123456": "1234567890123456.",
  "123456789012345678": "1.2345678901234568e+17",
  "0.0001": "0.0001",
  "0.00001": "1e-05",
  "1e999": "inf",
  "1e-999": "0.",
  "-Infinity": "-inf",
  INF: "inf",
  "-nan": "nan",
  "5e-324": "5e-324",
  "1e23": "1e+23",
  "0x1.8p1": "3.",
  "-0X.8": "-0.5",
  "0x1p-1074": "5e-324",
  "0x1p-44": "5.684341886080802e-14",
  "0x1p1024": "inf",
  "0x1e": "30.",
};
const NO_FLOATS = [
  "",
  ".",
  "-",
  " 1",
  "1 ",
  "1\n",
  "e5",
  "1e",
  "1e+",
  "1.2.3",
  "1,5",
  "0x",
  "0x.",
  "0xp1",
  "0x1p",
  "0x1p 1",
  "0b1",
  "infinit",
  "nan(1)",
  "+-1",
  "1f",
];

const numeral = (s: string): { readonly s: string; readonly n: number } => ({ s, n: 0 });
const literal = (x: number): Value =>
  printed(
    Number.isFinite(x)
      ? `(${Object.is(x, -0) ? "-" : ""}${x.toExponential()})`
      : Number.isNaN(x)
        ? "nan"
        : x > 0
          ? "infinity"
          : "neg_infinity",
  );

/** A program reads numbers from their literals, and says whether its result is the model's. */
type Reals = { readonly x: Value; readonly y: Value; readonly expected: readonly Value[] };
const SAME = "let same xs ys = List.map2 (fun x y -> x = y && 1. /. x = 1. /. y) xs ys\n";
const SPECIAL = [0, -0, 0.5, -0.5, 1, -1, 2.5, -2.5, 3, -3, 0.49999999999999994, 2 ** 52 + 1, Infinity, -Infinity, NaN];
const doubles = [
  ...SPECIAL,
  ...upTo(40).map((i) => 2 ** (i * 52 - 1060)),
  ...fc.sample(fc.double({ noNaN: true }), { seed: 14, numRuns: 100, unbiased: true }),
  ...upTo(40).map((i) => (i - 20) / 7),
];
const digitsOf = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");

const ROUNDING = trial<Reals>({
  inputs: doubles.map((x) => ({
    x: literal(x),
    y: digitsOf(Number.isFinite(x) ? String(x) : ""),
    expected: [Math.floor(x), Math.ceil(x), Math.sign(x) * Math.round(Math.abs(x)), Math.abs(x), x].map(literal),
  })),
  helpers: `${SAME}let rec strip = function "0" :: rest -> strip rest | digits -> reverse digits
let digits text = String.concat "" (strip (strip (filter (fun c -> c >= "0" && c <= "9") (String.chars (hd (String.split "e" text))))))`,
  laws: [
    [
      "same [Float.floor x; Float.ceil x; Float.round x; Float.abs x; Option.get (Float.of_string (Float.to_string x))] expected",
      ({ expected }) => expected.map(() => true),
    ],
    ["digits (Float.to_string x)", ({ y }) => y],
  ],
});

/** JavaScript departs from C in giving NaN for these. */
const power = (x: number, y: number): number => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y);
const EXACT = [0, -0, 1, -1, 4, -4, Infinity, -Infinity, NaN];
const powers: readonly (readonly [number, number, number])[] = [
  ...EXACT.flatMap((x) => [...EXACT, 0.5, -0.5, 3, -3].map((y) => [x, y, power(x, y)] as const)),
  ...[-323, -300, -100, -22, -5, 22, 65, 100, 308, 309].map((y) => [10, y, Number(`1e${y}`)] as const),
  ...upTo(30).map((i) => [3 + i, 11 + 3 * i, Number(BigInt(3 + i) ** BigInt(11 + 3 * i))] as const),
  ...upTo(30).map((i) => [1.7 ** i, 0.5, Math.sqrt(1.7 ** i)] as const),
  [5, 23, Number(5n ** 23n)],
  [2, -1074, 5e-324],
];

const factor = fc.oneof(fc.maxSafeInteger(), fc.integer());

export const TEXT_TRIALS: Readonly<Record<string, Trial>> = {
  String: trial({ inputs: texts, laws: STRING }),
  "Int.of_string": trial({
    inputs: [...Object.keys(INTEGERS), ...NO_INTEGERS].map(numeral),
    laws: [["Option.map Int.to_string (Int.of_string s)", ({ s }) => option(INTEGERS[s]?.toString())]],
  }),
  "Int.mul32": trial({
    inputs: fc.sample(fc.tuple(factor, factor), { seed: 15, numRuns: 40 }).map(([m, n]) => ({ m, n })),
    laws: [["Int.mul32 m n", ({ m, n }) => Number(BigInt.asUintN(32, BigInt(m) * BigInt(n)))]],
  }),
  "Float.of_string": trial({
    inputs: [...Object.keys(FLOATS), ...NO_FLOATS].map(numeral),
    laws: [["Option.map Float.to_string (Float.of_string s)", ({ s }) => option(FLOATS[s])]],
  }),
  "rounding and printing floats": ROUNDING,
  "Float.pow": trial<Reals>({
    inputs: powers.map(([x, y, z]) => ({ x: literal(x), y: literal(y), expected: [literal(z)] })),
    helpers: SAME,
    laws: [["same [Float.pow x y] expected", () => [true]]],
  }),
};
