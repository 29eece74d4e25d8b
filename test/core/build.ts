// CoreEff terms written by hand, over a few declarations.
import type { CheckEnvironment } from "../../src/core/check.ts";
import type { Coercion, DirtCoercion } from "../../src/core/coercion.ts";
import type { Context, Scheme } from "../../src/core/context.ts";
import { type Dirt, PURE, rowDirt } from "../../src/core/dirt.ts";
import type { Block, Computation, Lambda, Step, Value } from "../../src/core/term.ts";
import type { Arrow, Named, Type, TypeParameter } from "../../src/core/type.ts";
import { present } from "../../src/invariant.ts";
import { BUILTIN, makeName, type Name, type Variable } from "../../src/ir/name.ts";
import { checkProgram } from "../support/programs.ts";

const { facts } = checkProgram(`effect Ask : int -> int effect Log : int -> int effect Pick : 'a -> 'a
type maybe = No | Yes of int type other = Other type point = { x : int } type size = { width : int }
type 'a port = Port of ('a -{}-> 'a) type rule = Rule of (unit -> int)`);

export const at = { item: "", from: 0, to: 0 };
export const own = (text: string): Name => makeName("main.eff", text);
export const declared = (text: string, ...args: readonly Type[]): Named => ({ kind: "named", name: own(text), args });
export const builtin = (text: string, ...args: readonly Type[]): Named => ({
  kind: "named",
  name: makeName(BUILTIN, text),
  args,
});
export const [INT, BOOL, UNIT] = [builtin("int"), builtin("bool"), builtin("unit")];
export const arrow = (parameter: Type, result: Type, dirt = PURE): Arrow => ({
  kind: "arrow",
  parameters: [parameter],
  result,
  dirt,
  handler: false,
});

export const performing = (text: string, row: number | null = null): Dirt => ({ operations: [own(text).key], row });
export const [ASK, LOG] = [performing("Ask"), performing("Log")];

const parameter = (id: number, skeleton: number): TypeParameter => ({ kind: "parameter", id, skeleton });
export const [A, B, C, ALIEN] = [parameter(0, 0), parameter(1, 0), parameter(2, 0), parameter(3, 1)];

/** That of every term here. */
export const CONTEXT: Context = {
  types: [A, B, C, ALIEN],
  dirts: [0, 1, 2],
  typeEdges: [
    { from: 0, to: 1 },
    { from: 1, to: 2 },
    { from: 1, to: 0 },
    { from: 0, to: 3 },
  ],
  dirtEdges: [
    { from: 0, operations: [], to: 1 },
    { from: 1, operations: [], to: 2 },
    { from: 0, operations: ASK.operations, to: 1 },
  ],
};

const scheme = (context: Partial<Context>): Scheme => ({
  context: { types: [A, B], dirts: [0, 1], typeEdges: [], dirtEdges: [], ...context },
  type: INT,
});

const SCHEMES: Readonly<Record<string, Scheme>> = {
  alike: scheme({}),
  below: scheme({ typeEdges: [{ from: 0, to: 1 }] }),
  within: scheme({ dirtEdges: [{ from: 0, operations: [], to: 1 }] }),
};

export const ENVIRONMENT: CheckEnvironment = {
  type: ({ key }) => present(facts.types.get(key), key),
  operation: ({ key }) => present(facts.operations.get(key), key),
  scheme: ({ text }) => present(SCHEMES[text], text),
  written: true,
  precise: true,
};

export const local = (id: number): Variable => ({ id, text: `v${id}` });
export const use = (id: number): Value => ({ kind: "variable", at, variable: local(id) });
export const ONE: Value = { kind: "constant", at, constant: { kind: "int", value: 1n } };
export const TRUE: Value = { kind: "constant", at, constant: { kind: "bool", value: true } };

export const same = (type: Type): Coercion => ({ kind: "reflexive", type });
export const along = (...path: readonly number[]): Coercion => ({ kind: "parameters", path });
export const widening = (from: Dirt, to: Dirt, ...path: readonly number[]): DirtCoercion => ({ from, to, path });

/** A use of one of `SCHEMES`. */
export function instance(
  text: string,
  [first, second]: readonly [Type, Type],
  typeCoercions: readonly Coercion[] = [],
  dirtCoercions: readonly DirtCoercion[] = [],
): Value {
  const types = new Map([
    [0, first],
    [1, second],
  ]);
  const dirts = new Map([
    [0, rowDirt(0)],
    [1, rowDirt(1)],
  ]);
  return { kind: "global", at, name: own(text), instance: { types, dirts, typeCoercions, dirtCoercions } };
}

export const give = (value: Value): Computation => ({ kind: "return", at, value });
export const bound = (id: number, computation: Computation): Step => ({
  kind: "let",
  variable: local(id),
  computation,
});

/** Has any type and dirt, and nothing inside to check. */
export function anything(type: Type, dirt = PURE): Computation {
  const computation: Computation = { kind: "fail", at, type };
  return { kind: "cast", at, computation, coercion: same(type), dirt: widening(PURE, dirt) };
}

export const block = (type: Type, dirt = PURE, steps: readonly Step[] = [], result = anything(type, dirt)): Block => ({
  steps,
  result,
  type,
  dirt,
});
export const lambda = (id: number, type: Arrow, body = block(type.result, type.dirt)): Lambda => ({
  kind: "lambda",
  at,
  type,
  parameters: [local(id)],
  body,
});

/** A block that only asks for the computation to be well typed by itself. */
export const running = (computation: Computation, dirt = PURE): Block => block(UNIT, dirt, [bound(99, computation)]);

/** The same for a value, in which the variable 0 has the given type. */
export const having = (value: Value, type: Type = INT): Block =>
  block(UNIT, PURE, [bound(0, anything(type)), bound(99, give(value))]);
