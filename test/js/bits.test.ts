// Whole expressions and loops over integers, whose ranges decide how each operator is printed.
import fc from "fast-check";
import { expect, test } from "vitest";
import { codeOf, load } from "./support.ts";

class Overflow extends Error {}

interface Term {
  readonly text: string;
  value(a: bigint, b: bigint): bigint;
}

const MAX = BigInt(Number.MAX_SAFE_INTEGER);
const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  land: (a, b) => a & b,
  lor: (a, b) => a | b,
  lxor: (a, b) => a ^ b,
  lsl: (a, b) => a << (b & 63n),
  asr: (a, b) => a >> (b & 63n),
  lsr: (a, b) => BigInt.asIntN(63, BigInt.asUintN(63, a) >> (b & 63n)),
  "/": (a, b) => a / b,
  mod: (a, b) => a % b,
} satisfies Record<string, (a: bigint, b: bigint) => bigint>;
type Operator = keyof typeof OPERATORS;

function constant(value: number): Term {
  return { text: `(${value})`, value: () => BigInt(value) };
}

function apply(left: Term, operator: Operator, right: Term): Term {
  return {
    text: `(${left.text} ${operator} ${right.text})`,
    value(a, b) {
      const result = OPERATORS[operator](left.value(a, b), right.value(a, b));
      if (result > MAX || result < -MAX) throw new Overflow();
      return result;
    },
  };
}

const variable = fc.constantFrom<Term>({ text: "a", value: (a) => a }, { text: "b", value: (_, b) => b });
const mask = fc.constantFrom(31, 255, 2 ** 31 - 1, 2 ** 32 - 1, 2 ** 32 - 1, 2 ** 40 - 1, -256).map(constant);
const count = fc.constantFrom(0, 1, 5, 16, 21, 31, 32, 40, 65, -1).map(constant);
const divisor = fc.constantFrom(1, 10, -7, 65599, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 40 + 1).map(constant);

function term(depth: number): fc.Arbitrary<Term> {
  if (depth === 0) return variable;
  const part = fc.oneof(variable, term(depth - 1), term(depth - 1));
  const node = (operators: readonly Operator[], right: fc.Arbitrary<Term>): fc.Arbitrary<Term> =>
    fc.tuple(part, fc.constantFrom(...operators), right).map((parts) => apply(...parts));
  return fc.oneof(
    node(["land"], mask),
    node(["+", "-", "*", "land", "lor", "lxor", "lxor"], part),
    node(["lsl", "lsr", "asr"], fc.oneof(count, count, part)),
    node(["*", "/", "mod", "lxor"], divisor),
  );
}

const EDGES = [0, 1, 7, 31, 33, 2 ** 31 - 1, 2 ** 31, 0xdeadbeef, 2 ** 32 - 1, 2 ** 32, 2 ** 45 + 3, Number(MAX)];
const INPUTS = [...EDGES, ...EDGES.slice(1).map((edge) => -edge)];
const WORD = constant(2 ** 32 - 1);

function outcome(compute: () => bigint | number): number | "overflow" {
  try {
    return Number(compute());
  } catch (error) {
    if (error instanceof Overflow || /integer overflow/.test(String(error))) return "overflow";
    throw error;
  }
}

test("expressions and loops give exact results, and overflow where exact arithmetic would", () => {
  const terms = fc.sample(term(4), { seed: 1, numRuns: 120 });
  const source = terms.map(
    ({ text }, index) => `let f${index} a b = let _ = (a + 0, b + 0) in ${text}
      let loop${index} a b =
        let rec go n a b = if n = 0 then a lxor b else go (n - 1) (${text} land ${WORD.text}) a in
        go 3 (a land ${WORD.text}) (b land ${WORD.text})`,
  );
  const compiled = load(source.join("\n"));
  for (const [index, each] of terms.entries()) {
    const loop = (n: number, a: bigint, b: bigint): bigint =>
      n === 0 ? a ^ b : loop(n - 1, BigInt.asUintN(32, each.value(a, b)), a);
    const pairs = INPUTS.flatMap((a, at) => [0, 1, 5].map((shift) => [a, INPUTS[(at * 7 + shift + index) % 23] ?? 0]));
    const results = pairs.map(([a, b]) => ["f", "loop"].map((name) => outcome(() => compiled[name + index](a, b))));
    const expected = pairs.map(([a = 0, b = 0]) => [
      outcome(() => each.value(BigInt(a), BigInt(b))),
      outcome(() => loop(3, BigInt(a >>> 0), BigInt(b >>> 0))),
    ]);
    expect(results, each.text).toEqual(expected);
  }
});

test("a loop over 32-bit words calls no helper for them", () => {
  const code = codeOf(`let stir seed =
    let rec go n x =
      if n = 0 then x
      else
        let x = x lxor ((x lsl 13) land 0xffffffff) in
        go (n - 1) (((x lxor (x lsr 17)) * 65599) land 0xffffffff)
    in
    go 100 (seed land 0xffffffff)`);
  expect(code).not.toMatch(/\$(land|lxor|lsl|lsr|exact)\(/);
});

const RELATIONS = {
  "=": (a, b) => a === b,
  "<>": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
} satisfies Record<string, (a: bigint, b: bigint) => boolean>;

test("what a test says of a variable holds in its own cases, and no further", () => {
  const side = fc.oneof(variable, fc.constantFrom(...INPUTS).map(constant));
  const comparison = fc
    .tuple(side, fc.constantFrom(...Object.entries(RELATIONS)), side)
    .map(([left, [symbol, holds], right]) => ({
      text: `${left.text} ${symbol} ${right.text}`,
      holds: (a: bigint, b: bigint) => holds(left.value(a, b), right.value(a, b)),
    }));
  const edge = fc.oneof(
    fc
      .tuple(variable, fc.constantFrom<Operator>("+", "-", "lsr", "lxor", "/"), fc.constantFrom(1, 2).map(constant))
      .map((parts) => apply(...parts)),
    term(1),
  );
  const samples = fc.sample(fc.tuple(comparison, fc.boolean(), comparison, edge, edge, edge), {
    seed: 2,
    numRuns: 150,
  });
  const source = samples.map(
    ([one, both, other, yes, no, after], index) => `let f${index} a b =
      let _ = (a + 0, b + 0) in
      let x = if ${one.text} ${both ? "&&" : "||"} ${other.text} then ${yes.text} else ${no.text} in
      (x, match a with 0 -> 0 | 1 -> a - 2 | _ -> ${after.text})`,
  );
  const compiled = load(source.join("\n"));
  const pairs = INPUTS.flatMap((a) => INPUTS.map((b) => [BigInt(a), BigInt(b)] as const));
  for (const [index, [one, both, other, yes, no, after]] of samples.entries()) {
    const model = (a: bigint, b: bigint): bigint[] => {
      const holds = both ? one.holds(a, b) && other.holds(a, b) : one.holds(a, b) || other.holds(a, b);
      return [(holds ? yes : no).value(a, b), a === 0n || a === 1n ? -a : after.value(a, b)];
    };
    const real = (a: bigint, b: bigint): number[] => compiled[`f${index}`](Number(a), Number(b));
    const table = (run: typeof model | typeof real) =>
      pairs.map(([a, b]) => [0, 1].map((part) => outcome(() => run(a, b)[part] ?? Number.NaN)).join());
    expect(table(real), source[index]).toEqual(table(model));
  }
});

test("a counter that is tested needs no check for overflow", () => {
  const source = `let rec count i n = if i < n then count (i + 1) n else i
    let spread key = let rec go i h = if i = 4 then h else go (i + 1) (h lxor (255 lsl (8 * i))) in go 0 (key land 255)`;
  expect(codeOf(source)).not.toMatch(/\$(step|exact|lsl)\(/);
  expect(load(source).spread(1)).toBe(0xfffffffe);
});
