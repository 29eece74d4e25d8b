// Whole programs: a few definitions, each followed by expressions that run it and show what it gives.
import type { Random } from "fast-check";
import { apply, arityOf, type Typed } from "./calls.ts";
import { type Code, code, textOf } from "./code.ts";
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
import type { Feature } from "./features.ts";
import { around, busy, handled, handlerValue, handleWith } from "./handlers.ts";
import { DRAIN } from "./library.ts";
import { recursiveFunctions } from "./recursion.ts";
import {
  arg,
  arrow,
  DATA,
  declareData,
  EMPTY,
  GET,
  hasFunction,
  INT,
  list,
  mapLeaves,
  OPERATIONS,
  type Operation,
  PRINT,
  PUT,
  showType,
  type Type,
  tuple,
  type,
  witness,
} from "./types.ts";
import { parameters } from "./values.ts";

export interface Program {
  /** Its parts are the top-level items. */
  readonly items: Code;
  /** How many of them are in a file of their own. */
  readonly split: number;
  readonly features: readonly Feature[];
}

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
  if (written.length > 1 && chance(context, 25)) {
    note(context, "effect between arguments");
    written.splice(-1, 0, ` = print_string "${name}"; fun`);
  }
  const separator = written.length > context.parameters.length + count ? "->" : "=";
  const variable = {
    name,
    type: generalise(arrow(...context.parameters, ...types, result)),
    handles: made?.operations,
  };
  return { item: code(null)`let ${name}${written} ${separator} ${body}`, variables: [variable] };
}

function defineRecursive(outer: Context, size: number): Defined {
  note(outer, "top-level recursion");
  const context = chance(outer, 50) ? inside(outer) : { ...outer, operations: outer.repertoire };
  const { definition, defined } = recursiveFunctions(context, someType(context, 1), size, context.parameters);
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
    ["id (fun f x -> f (f x))", arrow(arrow(of, of), of, of)],
  ]);
  return { item: code(null)`let ${name} = ${text}`, variables: [{ name, type: planned }] };
}

/** Handles what the code is thought to perform; now and then not, to see the error. */
function guarded(context: Context, body: Typed, isFree: boolean): Code {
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
    whole = { code: around(plain, operations, whole, { result: to, state, size: isRich ? 2.5 : 0 }, to), type: to };
    note(context, "handler");
  }
  return whole.code;
}

/** Applies a function, or uses a handler, until there is something to print. */
function observe(context: Context, variable: Variable, instances: Set<string>): Typed {
  const inner = { ...context, operations: context.repertoire.filter(() => chance(context, 40)), handlers: 1 };
  const bindings = new Map<string, Type>();
  let seen = apply(inner, { variable, arity: arityOf(variable.type), bindings }, 5);
  instances.add([...bindings.values()].map(showType).join());
  for (;;) {
    const { head } = seen.type;
    if (head === "stream") return { code: code(null)`(drain ${seen.code})`, type: list(arg(seen.type, 0)) };
    if (head !== "->" && head !== "=>") return seen;
    const result = arg(seen.type, 1);
    const next =
      head === "=>"
        ? handleWith({ ...inner, handlers: 0 }, seen, variable.handles ?? context.repertoire, 4)
        : code(result)`(${seen.code} ${expression(inner, arg(seen.type, 0), 1)})`;
    seen = { code: next, type: result };
  }
}

function shown(context: Context, write: () => Typed): Code {
  context.draft.performed = new Set();
  return code("optional")`;; ${guarded(context, write(), true)} ;;\n`;
}

export function generateProgram(random: Random, size: number): Program {
  const draft = { random, features: new Set<Feature>(), performed: new Set<Operation>(), names: 0 };
  let context: Context = { draft, variables: [], repertoire: [], operations: [], parameters: [], handlers: 0 };
  const repertoire = new Set(chance(context, 40) ? [GET, PUT] : [pick(context, OPERATIONS)]);
  do repertoire.add(pick(context, OPERATIONS));
  while (chance(context, 30));
  context = { ...context, repertoire: [...repertoire] };

  const items: Code[] = [];
  const count = pick(context, [1, 1, 2, 2, 3]);
  for (let index = 0; index < count; index++) {
    draft.performed = new Set();
    const each = size / (count + 1);
    const { item, variables } = choose(context, [
      [10, () => defineFunction(context, each, false)],
      [5, () => defineFunction(context, each, true)],
      [7, () => defineRecursive(context, each)],
      [2, () => defineValue(context, each)],
      [2, () => defineWeak(context)],
    ]);
    const defined = variables.map((variable) => ({ ...variable, performs: [...draft.performed] }));
    context = bind(context, ...defined);
    items.push(code("optional")`${item}\n`);
    const variable = pick(context, defined);
    const isPolymorphic = showType(variable.type).includes("'");
    const probes = pick(context, isPolymorphic ? [1, 1, 2] : [0, 1, 1]);
    const instances = new Set<string>();
    for (let probe = 0; probe < probes; probe++)
      items.push(shown(context, () => observe(context, variable, instances)));
    if (instances.size > 1) note(context, "polymorphic definition at several types");
  }
  const of = someType(context, 1);
  items.push(
    shown(context, () => ({ type: of, code: (chance(context, 75) ? handled : expression)(context, of, size / 2) })),
  );
  const split = chance(context, 15) ? 1 + below(context, items.length - 1) : 0;
  if (split > 0) note(context, "two files");
  return { items: { role: null, parts: items }, split, features: [...draft.features] };
}

/** Just the declarations that the text needs. */
function declarationsFor(text: string): string {
  const words = new Set(text.match(/\w+/g));
  if (words.has("drain")) words.add("stream");
  const types = [...DATA.values()]
    .filter(
      ({ type: { head }, members }) =>
        head !== "option" && (words.has(head) || members.some(({ name }) => words.has(name))),
    )
    .map(declareData);
  const operations = OPERATIONS.filter(({ name }) => words.has(name)).map(
    ({ name, argument, result }) => `effect ${name} : ${showType(argument)} -> ${showType(result)}`,
  );
  return [...types, ...operations, ...(words.has("drain") ? [DRAIN] : [])].map((line) => `${line}\n`).join("");
}

/** The program's files. It starts at `main.eff`. */
export function sourcesOf({ items, split }: Program): Record<string, string> {
  const texts = items.parts.map(textOf);
  const declarations = declarationsFor(texts.join(""));
  if (split === 0) return { "main.eff": declarations + texts.join("") };
  return {
    "main.eff": `#use "used.eff";;\n${texts.slice(split).join("")}`,
    "used.eff": declarations + texts.slice(0, split).join(""),
  };
}
