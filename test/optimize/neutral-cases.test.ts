// Searches that join the results of their choices, of which most are 0 or [].
import { expect, test } from "vitest";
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
