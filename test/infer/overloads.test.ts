import { expect, test } from "vitest";
import { dump } from "../../src/driver/dump.ts";
import { checkProgram, runProgram } from "../support/programs.ts";

const errorsIn = (source) => checkProgram(source).diagnostics.filter(({ severity }) => severity === "error");
const copiesIn = (source) =>
  dump(checkProgram(source), "main.eff", undefined, "term", "js").match(/let same\//g).length;
const chain = (length, link) => Array.from({ length }, (_, n) => `let f${n + 1} x = ${link(`f${n}`)} in`).join("\n");

test("a local function has one copy for each type, not for each use", () => {
  expect(copiesIn("let a = let same x = x in (same 1, same 2, same 3)")).toBe(1);
  expect(copiesIn('let a = let same x = x in (same 1, same "b", same 3)')).toBe(2);
});

test.each([
  ["a parameter", 'let a g = let f x = g x in (f 1, f "b")'],
  ["a named type variable", `let a () = let f (x : 'a) = x in (f 1, f "b")`],
  ["a weak variable", 'let w = id id\nlet a () = let f x = w x in (f 1, f "b")'],
  ["its own recursion", 'let a () = let rec f x = f 1; f "b" in f 1; f 2'],
])("a type that %s fixes is not generalised", (_, source) => {
  expect(errorsIn(source)).toMatchObject([{ code: "type-mismatch" }]);
});

test("a `_` in an annotation is generalised, and the hint for a named variable says so", () => {
  const source = (item) => `let a () = let f (x : ${item} list) = x in (f [1], f ["b"])`;
  expect(errorsIn(source("_"))).toEqual([]);
  expect(errorsIn(source("'a"))).toMatchObject([{ hint: expect.stringContaining("write `_`") }]);
});

test("a mistake in a function with copies is reported once", () => {
  expect(errorsIn('let a = let f x = (x, 1 + true) in (f 1, f "b")')).toMatchObject([{ code: "type-mismatch" }]);
});

test("a chain of functions that each use the last twice stays linear", () => {
  expect(errorsIn(`let a y = let f0 x = x in ${chain(60, (f) => `${f} (${f} x)`)} (f60 y, f60 1)`)).toEqual([]);
});

test("copies or types that would explode end in an error", () => {
  const copies = `let a = let f0 x = 0 in ${chain(40, (f) => `${f} (x, 1) + ${f} (x, "b")`)} f40 ()`;
  const types = `let a = let f0 x = (x, x) in ${chain(40, (f) => `${f} (${f} x)`)} f40 ()`;
  for (const source of [copies, types]) expect(errorsIn(source)[0]?.code).toMatch(/type/);
});

test("a clause of a polymorphic operation can use a local function at its own type", async () => {
  const source = `effect Either : 'a * 'a -> 'a
let a = let second (_, y) = y in
  handle (perform (Either (1, 2)), perform (Either ("a", "b"))) with effect (Either pair) k -> k (second pair)`;
  expect((await runProgram(source)).stdout).toContain('= (2, "b")');
});

test("a shared field never opens another file's opaque record", () => {
  const files = {
    "main.eff": '#use "a.eff"\ntype mine = { size : int }\nlet peek = hidden.size',
    "a.eff": "opaque type theirs = { size : int }\nlet hidden = { size = 1 }",
  };
  expect(errorsIn(files)).toMatchObject([{ code: "type-mismatch", line: 3 }]);
});
