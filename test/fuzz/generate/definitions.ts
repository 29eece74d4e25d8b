import type { Typed } from "./calls.ts";
import { type Code, code } from "./code.ts";
import {
  below,
  bind,
  type Context,
  chance,
  choose,
  freshName,
  note,
  pick,
  someType,
  type Variable,
} from "./context.ts";
import { expression } from "./expressions.ts";
import { around, busy, handlerValue } from "./handlers.ts";
import { recursiveFunctions } from "./recursion.ts";
import {
  arrow,
  EMPTY,
  hasFunction,
  INT,
  list,
  mapLeaves,
  type Operation,
  PRINT,
  PUT,
  type Type,
  tuple,
  type,
  witness,
} from "./types.ts";
import { parameters, trace } from "./values.ts";

interface Defined {
  readonly item: Code;
  readonly variables: readonly Variable[];
}

function generalise(of: Type): Type {
  return mapLeaves(of, (leaf) => (leaf.head.startsWith("'") ? type(`?${leaf.head.slice(1)}`) : leaf));
}

/** The context of a definition's body: it has operations to perform, and perhaps type variables. */
function inside(context: Context): Context {
  const variables = [type("'a"), type("'b")].slice(0, pick(context, [0, 0, 1, 1, 1, 2]));
  if (variables.length > 0) note(context, "polymorphic definition");
  const operations = context.repertoire.filter(() => chance(context, 55));
  return {
    ...bind(context, ...variables.map((of) => ({ name: witness(of), type: of }))),
    parameters: variables,
    operations,
  };
}

function defineFunction(outer: Context, size: number, makesHandler: boolean): Defined {
  const context = inside(outer);
  const name = freshName(context, makesHandler ? "h" : "f");
  const count = makesHandler ? below(context, 2) : 1 + below(context, 3 - context.parameters.length);
  const types = Array.from({ length: count }, () => someType(context));
  const patterns = parameters(context, types);
  const inner = bind(context, ...patterns.flatMap(({ binds }) => binds));
  const from = someType(context, 0);
  const result = makesHandler
    ? type("=>", from, pick(context, [from, from, list(from), tuple(from, INT), INT]))
    : someType(context);
  const made = makesHandler ? handlerValue(inner, result, size) : null;
  const body = made?.handler ?? busy(inner, result, size);
  const written = [...context.parameters.map(witness), ...patterns.map(({ text }) => text)].map((text) => ` ${text}`);
  const variable = {
    name,
    type: generalise(arrow(...context.parameters, ...types, result)),
    handles: made?.operations,
  };
  if (written.length > 0 && chance(context, 20))
    return packed(context, variable, code(null)`(fun${written} -> ${body})`);
  if (written.length < 2 || chance(context, 75))
    return { item: code(null)`let ${name}${written} = ${body}`, variables: [variable] };
  note(context, "effect between arguments");
  const item = code(null)`let ${name}${written.slice(0, -1)} = ${trace(context)}fun${written.slice(-1)} -> ${body}`;
  return { item, variables: [variable] };
}

/** A value that holds a function is as polymorphic as the function, and has no parameter to pass coercions beside. */
function packed(context: Context, variable: Variable, lambda: Code): Defined {
  note(context, "function in a polymorphic value");
  const { name } = variable;
  const [item, spelling] = pick<readonly [Code, string]>(context, [
    [code(null)`let ${name} = (${lambda}, [])`, `fst ${name}`],
    [code(null)`let ${name} = { weight = 1; item = ${lambda} }`, `${name}.item`],
    [code(null)`let ${name} = Right [${lambda}]`, `(match ${name} with Right (f :: _) -> f)`],
    [code(null)`let (${name}, _) = (${lambda}, id)`, name],
    [code(null)`let ${name}' = ${lambda} let ${name} = ${name}'`, name],
  ]);
  return { item, variables: [{ ...variable, spell: () => spelling }] };
}

function defineRecursive(outer: Context, size: number): Defined {
  note(outer, "top-level recursion");
  const context = chance(outer, 50) ? inside(outer) : { ...outer, operations: outer.repertoire };
  const { definition, defined } = recursiveFunctions(
    context,
    chance(context, 20) ? list(someType(context, 0)) : someType(context, 1),
    size,
    context.parameters,
  );
  return { item: definition, variables: defined.map((variable) => ({ ...variable, type: generalise(variable.type) })) };
}

function defineValue(context: Context, size: number): Defined {
  const name = freshName(context, "g");
  const of = someType(context);
  const value = guarded(context, { code: expression(context, of, size / 2), type: of }, false);
  // What its closures perform is still to come.
  if (hasFunction(of)) for (const operation of context.repertoire) context.draft.performed.add(operation);
  return { item: code(null)`let ${name} = ${value}`, variables: [{ name, type: of }] };
}

function defineWeak(context: Context): Defined {
  note(context, "weak variable");
  const name = freshName(context, "w");
  const of = someType(context, 1);
  const [text, planned] = pick<readonly [string, Type]>(context, [
    ["id id", arrow(of, of)],
    ["reverse []", list(of)],
    ["map (fun x -> (x, to_string x))", arrow(list(of), list(tuple(of, type("string"))))],
    [
      "id (fun x y -> to_string (if x < y then x else y))",
      hasFunction(of) ? arrow(INT, INT, type("string")) : arrow(of, of, type("string")),
    ],
    ["id (fun f x -> f (f x))", arrow(arrow(of, of), of, of)],
  ]);
  return { item: code(null)`let ${name} = ${text}`, variables: [{ name, type: planned }] };
}

export function someDefinition(context: Context, size: number): Defined {
  return choose(context, [
    [10, () => defineFunction(context, size, false)],
    [5, () => defineFunction(context, size, true)],
    [8, () => defineRecursive(context, size)],
    [2, () => defineValue(context, size)],
    [2, () => defineWeak(context)],
  ]);
}

/** Handles what the code is thought to perform; now and then not, to see the error. */
export function guarded(context: Context, body: Typed, isFree: boolean): Code {
  const { draft } = context;
  let whole = body;
  for (let round = 0; round < 3; round++) {
    const pending = [...draft.performed].filter((operation) => operation !== PRINT);
    if (pending.length === 0 || chance(context, 2)) break;
    const isRich = round === 0 && isFree;
    const operations: Operation[] = isRich
      ? pending.filter((operation, index) => index === 0 || operation.result === EMPTY || chance(context, 70))
      : pending;
    for (const operation of operations) draft.performed.delete(operation);
    const state = isRich && chance(context, operations.includes(PUT) ? 70 : 15) ? INT : null;
    const to = state ? tuple(whole.type, state) : whole.type;
    const plain = isRich ? context : { ...context, variables: [] };
    whole = {
      code: around(plain, operations, whole, { result: to, state, size: isRich && chance(context, 60) ? 2.5 : 0 }, to),
      type: to,
    };
    note(context, "handler");
  }
  return whole.code;
}
