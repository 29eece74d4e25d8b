// Searches that join the results of their choices, of which most are 0 or [].
import fc from "fast-check";
import { expect, test } from "vitest";
import { runProgram } from "../support/programs.ts";
import { left, prints } from "./leftovers.ts";

const SEARCH = `effect Flip : bool
effect Fail : empty
let rec choose n = if n < 1 then absurd (perform Fail) else if perform Flip then n else choose (n - 1)
let multiple n = let a = choose n in if a land 3 = 0 then a else absurd (perform Fail)
`;

function searching(clauses: string): string {
  return `${SEARCH}let run n = handle multiple n with ${clauses}`;
}

test.each([
  ["effect Flip k -> k true + k false | effect Fail _ -> 0", "24"],
  ["effect Flip k -> (k true + k false) mod 7 | effect Fail _ -> 0", "3"],
  ["x -> [x] | effect Flip k -> k true @ k false | effect Fail _ -> []", "[12; 8; 4]"],
])("a choice that fails goes straight on to the next: %s", async (clauses, expected) => {
  await prints(searching(clauses), expected, "run 13");
  const { counts, closures } = left(searching(clauses));
  // Into the loop, and on from a choice that failed and from one that did not. The third search also calls `@`.
  expect(counts.call).toBe(clauses.includes("@") ? 4 : 3);
  expect([closures, counts.mod]).toEqual([0, Number(clauses.includes("mod"))]);
});

test.each([
  ["a large result at the end", "if n = 0 then 100 else ((if n = 9 then n else 0) + go (n - 1)) mod 7", "2"],
  ["a result that equals the modulus", "if n = 0 then -7 else ((if n = 9 then n else 0) + go (n - 1)) mod 7", "0"],
  ["a larger modulus", "if n = 0 then m mod 11 else ((if n = 9 then n else 0) + go (n - 1)) mod 3", "2"],
  ["a parameter", "if n = 0 then m else ((if n = 9 then n else 0) + go (n - 1)) mod 4", "1"],
])("the remainder is still taken of %s", async (_, body, expected) => {
  await prints(`let run m = let rec go n = ${body} in go 3`, expected);
});

test("the effects of both cases, and of what follows them, keep their order", async () => {
  const source = `let rec run n =
    if n = 0 then 0
    else
      let x = if n mod 2 = 0 then (print_string "e"; n) else (print_string "o"; 0) in
      x + run (n - 1)`;
  await prints(source, "oeoeo6");
});

test("recursions that add, append and take remainders give what the interpreter does", async () => {
  const pick = (...texts: string[]) => fc.constantFrom(...texts);
  const choice = (some: fc.Arbitrary<string>, none: string) =>
    fc
      .tuple(pick("n mod 3 = 0", "n > m", "n < 0", "say n"), some, fc.boolean())
      .map(([test, value, isFirst]) => `(if ${test} then ${isFirst ? none : value} else ${isFirst ? value : none})`);
  const recursion = (end: fc.Arbitrary<string>, part: fc.Arbitrary<string>, ...joins: string[]) =>
    fc
      .tuple(end, part, pick(...joins))
      .map(([last, x, join]) => `let rec go n = if n = 0 then ${last} else let x = ${x} in ${join} in go 9`);
  const sums = recursion(
    pick("0", "6", "-7", "m", "m mod 7", "m mod 11", "(if m > 4 then 40 else 1)"),
    choice(pick("n", "-n", "n * 9", "go (n / 2)"), "0"),
    "x + go (n - 1)",
    "(go (n - 1) + x) mod 7",
    "(x + go (n - 1)) mod -7",
    "let r = go (n - 1) in (x + r) mod 7 + r mod 5",
    "x + go (n - 1) + x",
    "x - go (n - 1)",
  );
  const lists = recursion(pick("[]", "[m]"), choice(pick("[n]", "[n; m]"), "[]"), "x @ go (n - 1)", "go (n - 1) @ x");
  const source = fc
    .sample(fc.oneof(sums, sums, lists), { seed: 3, numRuns: 80 })
    .map((body, index) => `let f${index} m = ${body};; (f${index} 3, f${index} 20);;`);
  const program = `let say n = print n; n mod 2 = 0\n${source.join("\n")}`;
  const expected = await runProgram(program, { target: "interpreter" });
  expect(expected.status).toBe(0);
  expect(await runProgram(program, { target: "js" })).toEqual(expected);
});
