// Whole programs: a few definitions, each followed by expressions that run it and show what it gives.

import type { Random } from "fast-check";
import { apply, arityOf, type Typed } from "./calls.ts";
import { type Code, code, textOf } from "./code.ts";
import { below, bind, type Context, chance, note, pick, someType, type Variable } from "./context.ts";
import { guarded, someDefinition } from "./definitions.ts";
import { EFFECT_DECLARATIONS } from "./effect-types.ts";
import { expression } from "./expressions.ts";
import { externalsFor } from "./externals.ts";
import type { Feature } from "./features.ts";
import { type Layout, someLayout, spread } from "./files.ts";
import { handled, handleWith } from "./handlers.ts";
import { DRAIN } from "./library.ts";
import { withCopies } from "./library-modules.ts";
import { SHARED_RECORDS } from "./overloads.ts";
import { reveal } from "./reveal.ts";
import {
  arg,
  DATA,
  declareData,
  GET,
  hasFunction,
  OPERATIONS,
  type Operation,
  PUT,
  STRING,
  showType,
  type Type,
} from "./types.ts";

export interface Program {
  /** Its parts are the top-level items. */
  readonly items: Code;
  /** How many of them are in a file of their own. */
  readonly split: number;
  readonly layout: Layout;
  readonly features: readonly Feature[];
}

/** Applies a function, or uses a handler, until there is something to print. */
function observe(context: Context, variable: Variable, instances: Set<string>): Typed {
  const inner = { ...context, operations: context.repertoire.filter(() => chance(context, 40)), handlers: 1 };
  const bindings = new Map<string, Type>();
  let seen = apply(inner, { variable, arity: arityOf(variable.type), bindings }, 5);
  instances.add([...bindings.values()].map(showType).join());
  for (;;) {
    const { head } = seen.type;
    if (!hasFunction(seen.type)) return seen;
    if (head !== "->" && head !== "=>") return { code: reveal(inner, seen), type: STRING };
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

export function generateProgram(random: Random, usualSize: number): Program {
  const draft = { random, features: new Set<Feature>(), performed: new Set<Operation>(), names: 0, controls: false };
  let context: Context = { draft, variables: [], repertoire: [], operations: [], parameters: [], handlers: 0 };
  draft.controls = chance(context, 30);
  const repertoire = new Set(chance(context, 40) ? [GET, PUT] : [pick(context, OPERATIONS)]);
  do repertoire.add(pick(context, OPERATIONS));
  while (chance(context, 30));
  context = { ...context, repertoire: [...repertoire] };

  const items: Code[] = [];
  const size = chance(context, 3) ? usualSize * 4 : usualSize;
  const count = 1 + below(context, 1 + below(context, Math.ceil(size / 8)));
  for (let index = 0; index < count; index++) {
    draft.performed = new Set();
    const { item, variables } = someDefinition(context, size / (count + 1));
    const defined = variables.map((variable) => ({ ...variable, performs: [...draft.performed] }));
    context = bind(context, ...defined);
    items.push(code("optional")`${item}\n`);
    const variable = pick(context, defined);
    const isPolymorphic = showType(variable.type).includes("'");
    const probes = pick(context, index < count - 1 ? [0, 1] : isPolymorphic ? [1, 1, 2] : [1]);
    const instances = new Set<string>();
    for (let probe = 0; probe < probes; probe++)
      items.push(shown(context, () => observe(context, variable, instances)));
    if (instances.size > 1) note(context, "polymorphic definition at several types");
  }
  if (chance(context, 50)) {
    const of = someType(context, 1);
    const write = (): Typed => {
      const value = { type: of, code: (chance(context, 75) ? handled : expression)(context, of, size / 2) };
      return hasFunction(of) ? { code: reveal(context, value), type: STRING } : value;
    };
    items.push(shown(context, write));
  }
  const split = chance(context, 30) ? 1 + below(context, items.length - 1) : 0;
  if (split > 0) note(context, "two files");
  const layout = someLayout(context, split > 0);
  return { items: { role: null, parts: items }, split, layout, features: [...draft.features] };
}

/** Just the declarations that the text needs. */
function declarationsFor(text: string): string {
  const words = new Set(text.match(/\w+/g));
  const added = EFFECT_DECLARATIONS.filter(({ needed }) => needed.some((word) => words.has(word))).map(
    ({ text }) => text,
  );
  for (const word of added.join(" ").match(/\w+/g) ?? []) words.add(word);
  if (words.has("drain")) words.add("stream");
  const types = [...DATA.values()]
    .filter(
      ({ type: { head }, members }) =>
        head !== "option" && (words.has(head) || members.some(({ name }) => words.has(name))),
    )
    .map(declareData);
  if (words.has("shared_item")) types.push(SHARED_RECORDS);
  if (words.has("Branch")) types.push("effect Branch : bool");
  const operations = OPERATIONS.filter(({ name }) => words.has(name)).map(
    ({ name, argument, result }) => `effect ${name} : ${showType(argument)} -> ${showType(result)}`,
  );
  const helpers = [...externalsFor(words), ...(words.has("drain") ? [DRAIN] : [])];
  return [...types, ...operations, ...added, ...helpers].map((line) => `${line}\n`).join("");
}

/** The program's files. It starts at `main.eff`. */
export function sourcesOf({ items, split, layout }: Program): Record<string, string> {
  const texts = items.parts.map(textOf);
  const declarations = declarationsFor(texts.join(""));
  if (split === 0) return withCopies({ "main.eff": declarations + texts.join("") });
  return withCopies(spread(declarations, texts.slice(0, split).join(""), texts.slice(split).join(""), layout));
}
