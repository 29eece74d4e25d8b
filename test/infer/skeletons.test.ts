import { expect, test } from "vitest";
import type { Skeleton } from "../../src/core/skeleton.ts";
import type { Desugared } from "../../src/desugar/desugared.ts";
import { checkSkeletons, inferSkeletons, type SkeletonEnvironment } from "../../src/infer/skeletons/index.ts";
import { CompilerFault, nth, present } from "../../src/invariant.ts";
import { BOOL, INT } from "../../src/ir/plain-type.ts";
import { showType } from "../../src/ir/show-type.ts";
import { definedNames } from "../../src/ir/term.ts";
import { checkProgram } from "../support/programs.ts";

interface Typed {
  readonly types: Record<string, string>;
  readonly codes: readonly string[];
  readonly last: Desugared;
  readonly environment: SkeletonEnvironment;
}

/** Each name's type at the time that it was defined. */
function typeAll(source: string): Typed {
  const { modules, facts } = checkProgram(source, { stdlib: false });
  const skeletons = new Map<string, Skeleton>();
  const fixed = new Map<string, Skeleton>();
  const environment: SkeletonEnvironment = {
    type: (name) => present(facts.types.get(name.key), "type"),
    operation: (name) => present(facts.operations.get(name.key), "operation"),
    skeleton: (name) => present(skeletons.get(name.key), "skeleton"),
    weak: (id) => fixed.get(id) ?? null,
  };
  const definitions = nth(modules, 0).definitions.map(({ desugared }) => desugared);
  const types: Record<string, string> = {};
  const codes: string[] = [];
  for (const desugared of definitions) {
    const { typing, fixes, problems } = checkSkeletons(desugared, environment);
    for (const [index, name] of definedNames(desugared.definition).entries()) {
      skeletons.set(name.key, nth(typing.defined, index));
      types[name.text] = showType(nth(typing.defined, index));
    }
    for (const { id, skeleton } of fixes) fixed.set(id, skeleton);
    for (const { code } of problems) codes.push(code);
  }
  return { types, codes, last: nth(definitions, definitions.length - 1), environment };
}

test.each([
  ["let f g h x = g (h x)", "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b"],
  ["let f (x : 'a) (y : 'a) = (x, [y])", "'a -> 'a -> 'a * 'a list"],
  ["let f x = match x with", "empty -> 'a"],
  ["let rec g x = f [x] and f y = match y with [] -> true | z :: _ -> g z", "'a list -> bool"],
  ["type ('a, 'b) t = { l : 'a; r : 'b -> int }\nlet f x = x.r x.l", "('a, 'a) t -> int"],
  ["effect Ask : int\nlet f = handler x -> [x] | effect Ask k -> k 1", "'a => 'a list"],
  ["let f h = with h handle (1, 2.)", "(int * float => 'a) -> 'a"],
])("%s", (source, type) => {
  const { types, codes } = typeAll(source);
  expect(types.f).toBe(type);
  expect(codes).toEqual([]);
});

const WEAK = "let id x = x\nlet w = id id\n";

test("a use fixes a weak variable, and what it is fixed to is weak too", () => {
  const { types, codes } = typeAll(`${WEAK}let f x y = (w [x], y)\nlet a = f 1\nlet again = w`);
  expect(types).toMatchObject({ w: "'_a -> '_a", f: "'_a -> 'b -> '_a list * 'b", again: "int list -> int list" });
  expect(codes).toEqual([]);
});

test("a wrong definition fixes nothing", () => {
  const { types, codes } = typeAll(`${WEAK}let bad = (w 1, 1 + true)\nlet good = w "a"`);
  expect([types.good, codes]).toEqual(["string", ["type-mismatch"]]);
});

test("a weak variable cannot come to contain itself", () => {
  expect(typeAll(`${WEAK}let f x = w [w x]`).codes).toEqual(["cyclic-type"]);
});

test("after rewriting, the expected type specialises a definition and an unfixed weak variable is rigid", () => {
  const { last, environment } = typeAll(`${WEAK}let f x = x`);
  const atInt: Skeleton = { kind: "arrow", parameters: [INT], result: { kind: "parameter", id: 7 }, handler: false };
  expect(inferSkeletons(last.definition, [atInt], environment).defined.map(showType)).toEqual(["int -> int"]);
  expect(() => inferSkeletons(last.definition, [BOOL], environment)).toThrow(CompilerFault);
  const rigid = typeAll(`${WEAK}let f x = w x`);
  expect(() => inferSkeletons(rigid.last.definition, [atInt], rigid.environment)).toThrow(CompilerFault);
});

function chain(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index + 1)).join("\n");
}

test.each([
  ["across definitions", `let f0 x = (x, x)\n${chain(8, (n) => `let f${n} x = f${n - 1} (f${n - 1} x)`)}`],
  ["inside one, unused", `let f x0 =\n${chain(200, (n) => `let x${n} = (x${n - 1}, x${n - 1}) in`)} ()`],
  ["in depth", `let f0 x = [x]\n${chain(12, (n) => `let f${n} x = f${n - 1} (f${n - 1} x)`)}`],
])("a type that explodes %s is refused once", (_, source) => {
  expect(typeAll(source).codes).toEqual(["type-too-large"]);
});

test("a mismatch with an exploding type is shown in short", () => {
  const source = `let f x0 =\n${chain(200, (n) => `let x${n} = (x${n - 1}, x${n - 1}) in`)} x200 + 1`;
  expect(checkProgram(source).diagnostics.map(({ message }) => message.length < 1000)).toEqual([true]);
});

test("nesting up to the limit needs little stack", () => {
  const { types, codes } = typeAll(`let id x = x let f = ${"id (fun x -> ".repeat(490)}x${") 1".repeat(490)}`);
  expect([types.f, codes]).toEqual(["int", []]);
});

test("a wide type is not an explosion", () => {
  const items = Array.from({ length: 2000 }, (_, index) => index);
  expect(typeAll(`let wide = (${items.join(", ")})`).codes).toEqual([]);
});
