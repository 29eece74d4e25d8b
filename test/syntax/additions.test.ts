import { expect, test } from "vitest";
import type { ItemSyntax } from "../../src/syntax/ast.ts";
import { parse } from "../../src/syntax/parser.ts";
import { splitPath } from "../../src/syntax/path.ts";

function syntaxOf(text: string): ItemSyntax[] {
  const { items, problems } = parse(text);
  expect(problems).toEqual([]);
  return items.map((item) => item.syntax);
}

const word = (text: string): object => ({ text });

test.each<[string, object]>([
  ["A.B.f.x", { kind: "project", record: word("A.B.f"), fields: [word("x")] }],
  ["A.( + )", { kind: "name", text: "A.+" }],
  ["A.Some 1", { kind: "construct", name: word("A.Some"), argument: { kind: "constant" } }],
  ["r.A.x.y", { fields: [word("A.x"), word("y")] }],
  ["{ A.x; y = 1 }", { base: null, fields: [{ name: word("A.x"), part: word("x") }, { name: word("y") }] }],
  ["{ A.r with A.x = 1 }", { base: word("A.r"), fields: [{ name: word("A.x") }] }],
  ["perform A.Get.x", { kind: "project", record: { operation: word("A.Get") } }],
  ["handler effect A.Bad _ -> 1", { clauses: { effects: [{ operation: word("A.Bad") }] } }],
  ["function A.B { A.x } -> x", { cases: [{ pattern: { name: word("A.B"), argument: { kind: "record" } } }] }],
  ["a -{ x = 1 }.x", { kind: "left", operators: [word("-")] }],
])("the expression %s", (text, body) => expect(syntaxOf(text)).toMatchObject([{ body }]));

test.each<[string, object]>([
  ["int A.t", { name: word("A.t"), args: [{ name: word("int") }] }],
  ["A.t -{}-> b", { dirt: { operations: [], tail: null } }],
  ["a -{Get, A.Set | d}-> b", { dirt: { operations: [word("Get"), word("A.Set")], tail: word("d") } }],
  ["a ! {Get | d} => b ! {any}", { leftDirt: { tail: word("d") }, rightDirt: { tail: word("any") } }],
  ["a => b -> c ! {d}", { leftDirt: null, right: { kind: "arrow" }, rightDirt: { tail: word("d") } }],
])("the type %s", (text, type) => {
  expect(syntaxOf(`type t = ${text}`)).toMatchObject([{ definitions: [{ body: { type } }] }]);
});

test("directives and externals", () => {
  const text = `#parameter t
#use State as Hits with t = int list and u = t
external type 'a box
external ( +! ) : t -> t = { ocaml = "A.f"; js = "./é.js#f"; }`;
  expect(syntaxOf(text)).toMatchObject([
    { kind: "#parameter", name: word("t") },
    { isLibrary: true, path: word("State"), alias: word("Hits"), args: [{ name: word("t") }, { name: word("u") }] },
    { kind: "external type", parameters: [word("'a")], targets: { js: null, ocaml: null } },
    { kind: "external", name: word("+!"), targets: { js: word("./é.js#f"), ocaml: word("A.f") } },
  ]);
});

test.each([
  ["let a = f\nprivate let b = 1\nopaque type t = A\nprivate effect E : t", "public private opaque private"],
  ['type t = int\nprivate external f : t = { js = "f" }', "public private"],
  ["let a = private let b = opaque type t = A", "public public public"],
  ["let a =\nprivate\nlet b = (\nexternal a : int)", "public public"],
  ["let f (a : int)\n  external x : int = x\nlet\nexternal y : int = y", "public public"],
])("the new words are keywords only where a definition starts: %j", (text, expected) => {
  const { items, problems } = parse(text);
  expect(problems).toEqual([]);
  expect(items.map((item) => item.visibility).join(" ")).toBe(expected);
});

test("a path ends before an operator's own dots", () => {
  expect(splitPath("A.B.+.")).toEqual({ modules: ["A", "B"], name: "+." });
  expect(splitPath("Some")).toEqual({ modules: [], name: "Some" });
});
