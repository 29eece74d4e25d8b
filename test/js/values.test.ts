import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareStrings, showFloat, stringLength, sub } from "../../runtime-js/internal.ts";
import { formatFloat } from "../../src/interpret/show.ts";
import { runProgram } from "../support/programs.ts";
import { agreed, load } from "./support.ts";

const MAX = Number.MAX_SAFE_INTEGER;
const SEEDED = { seed: 1, numRuns: 3000 };

describe("integers", () => {
  const count = (b: bigint): bigint => b & 63n;
  const OPERATORS: Record<string, (a: bigint, b: bigint) => bigint> = {
    "a + b": (a, b) => a + b,
    "a - b": (a, b) => a - b,
    "a * b": (a, b) => a * b,
    "a * 3": (a) => a * 3n,
    "a * (-3)": (a) => a * -3n,
    "if b = 0 then 0 else a / b": (a, b) => (b ? a / b : 0n),
    "if b = 0 then 0 else a mod b": (a, b) => (b ? a % b : 0n),
    "a / 2 - a mod 2": (a) => a / 2n - (a % 2n),
    "- a": (a) => -a,
    "a land b": (a, b) => a & b,
    "a land 255": (a) => a & 255n,
    "a lor b": (a, b) => a | b,
    "a lxor b": (a, b) => a ^ b,
    "a lsl b": (a, b) => a << count(b),
    "a asr b": (a, b) => a >> count(b),
    "a lsr b": (a, b) => BigInt.asIntN(63, BigInt.asUintN(63, a) >> count(b)),
    "a ** (b land 63)": (a, b) => a ** count(b),
  };
  const edges = [0, 1, 2, 31, 32, 53, 2 ** 31 - 1, 2 ** 31, 2 ** 32, MAX - 1, MAX].flatMap((n) => [n, 0 - n]);
  const integer = fc.oneof(
    fc.constantFrom(...edges),
    fc.integer({ min: -70, max: 70 }),
    fc.integer(),
    fc.maxSafeInteger(),
  );
  const bodies = Object.keys(OPERATORS);
  const compiled = load(bodies.map((body, index) => `let f${index} (a : int) (b : int) = [${body}]`).join("\n"));

  test.each(Object.entries(OPERATORS))("%s is exact and never -0, or fails", (body, exact) => {
    const property = fc.property(integer, integer, (a, b) => {
      const expected = Number(exact(BigInt(a), BigInt(b)));
      const call = (): number[] => compiled[`f${bodies.indexOf(body)}`](a, b);
      if (Number.isSafeInteger(expected)) expect(call()).toEqual([expected]);
      else expect(call).toThrow("integer overflow");
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("a literal beyond 2^53 - 1 is a located error, in a pattern too", async () => {
    const { stderr } = await runProgram("let x = 9007199254740992\nlet f = function 9007199254740993 -> 1 | _ -> 0");
    expect(stderr).toMatch(/main.eff:1:9: error\[js-integer\].*main.eff:2:18: error\[js-integer\]/s);
  });

  test("an overflow that the optimiser works out is still an error", async () => {
    expect((await runProgram("let x = 9007199254740991 + 2")).stderr).toMatch(/^error: integer overflow/);
  });
});

describe("strings", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "z", "é", "\uffff", "€", "😀"), maxLength: 60, size: "max" });

  test("are measured, cut and ordered as bytes", () => {
    const property = fc.property(text, text, fc.nat(80), fc.nat(8), (a, b, start, length) => {
      const bytes = Buffer.from(a);
      expect(stringLength(a)).toBe(bytes.length);
      expect(Math.sign(compareStrings(a, b))).toBe(Buffer.compare(bytes, Buffer.from(b)));
      const piece = bytes.subarray(start, start + length).toString();
      if (start + length > bytes.length) expect(() => sub(a, start, length)).toThrow("outside the string");
      else if (piece.includes("\ufffd")) expect(() => sub(a, start, length)).toThrow("cuts a character");
      else expect(sub(a, start, length)).toBe(piece);
    });
    fc.assert(property, SEEDED);
  });

  test("a million bytes are scanned side by side", () => {
    const { same } = load(`let same a b =
      let rec go i = i >= string_length a || (sub a i 2 = sub b i 2 && go (i + 2)) in go 0`);
    expect(same("é".repeat(500_000), `${"é".repeat(499_999)}é`)).toBe(true);
  });

  test("a literal that is not UTF-8 is a located error", async () => {
    expect((await runProgram('let s = "\\255"')).stderr).toMatch(/^main.eff:1:9: error\[js-string\]/);
  });

  test("a user's text stays text", async () => {
    await agreed('let s = "</script> \\u{2028} \\u{feff} $x ` \\\\ \\" \\000 \\127 \\n é";; print_string s');
  });
});

test("floats print as the interpreter's do", () => {
  const halves = fc.integer({ min: 1e11, max: 1e12 }).map((whole) => whole + 0.5);
  const plain = fc
    .tuple(fc.integer(), fc.integer({ min: -20, max: 20 }))
    .map(([digits, power]) => digits * 10 ** power);
  const property = fc.property(
    fc.oneof(fc.double(), halves, plain),
    (value) => showFloat(value) === formatFloat(value),
  );
  fc.assert(property, SEEDED);
});

test("values print and order by their declarations, from polymorphic code too", async () => {
  const output = await agreed(`type t = Z | A of int | M of float * t | B
    type r = { z : t; __proto__ : string; constructor : unit list; a' : bool }
    let r = { z = M (-0., A (-1)); __proto__ = "p"; constructor = [()]; a' = true }
    let all x y = (to_string (Some x), x < y, x = y, x >= y, max x y);;
    all Z B;; all (A 2) (A (-2));; all r { r with a' = false };; all [1; 2] [1];; all nan nan;; all nan neg_infinity;;
    all (Some neg_infinity) None;; all "\\u{ffff}" "\\u{10000}";; all () ();; all (1, "b") (1, "a");; all 1e100 1e-7;;
    (r.__proto__, r.z = Z, [] = r.constructor, 0. = -0., nan < 1., (handler x -> x), id)`);
  expect(output).toContain('{z = M (-0., A (-1)); __proto__ = \\"p\\"; constructor = [()]; a\' = true}');
});

test("comparison fails only on reaching a function", async () => {
  expect(await agreed("let same x y = x = y;; same (1, id) (2, id);; same (1, id) (1, id)")).toMatch(
    /bool = false\nerror: cannot compare functions/,
  );
});

test("deep values compare and print", async () => {
  const { stdout } = await runProgram(
    `type t = L | N of t * int
    let rec deep n t = if n = 0 then t else deep (n - 1) (N (t, 0))
    let t = deep 100000 L;;
    print (mem t [t], t < t, string_length (to_string t))`,
    { transcript: false },
  );
  expect(stdout).toBe("(true, false, 700001)");
});

test("check and failures read as the interpreter's", async () => {
  const output = await agreed(`effect Put : int option -> unit;;
    check (1, "a");; check (perform (Put (Some (-1))));; check (print 1);; check (1 / 0);;
    (function [] -> 0) [1]`);
  expect(output).toContain("check: effect Put (Some (-1))");
  expect(output).toMatch(/error: no case matches at main.eff:3:\d+/);
});
