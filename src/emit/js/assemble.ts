// Puts a module's printed pieces in order, and works out what it must import and declare for them.
import { homeOf, isLibrary, isLibraryCode } from "../../ir/module.ts";
import type { ModuleId } from "../../ir/name.ts";
import type { LinkEnvironment, LinkedModule } from "../backend.ts";
import { createDeclarer } from "./declared.ts";
import { declarationName, globalName } from "./names.ts";
import type { JsCode } from "./printer.ts";
import { type Rendered, render } from "./render.ts";
import { type Js, js, type Need, quote } from "./tree.ts";
import type { JsSummary } from "./unit.ts";

export type JsModule = LinkedModule<JsCode, JsSummary>;

/** A name as the other side exports it, and as this module knows it. */
export type Import = readonly [theirs: string, ours: string];

interface Assembly {
  readonly runtime: readonly Import[];
  /** Has every module that it uses, in order, even those from which it imports nothing. */
  readonly imports: ReadonlyMap<ModuleId, readonly Import[]>;
  readonly pieces: readonly Rendered[];
  /** The names that other modules' code may import. */
  readonly internals: readonly string[];
}

export function assemble(module: JsModule, environment: LinkEnvironment): Assembly {
  const { id, support, definitions, exports } = module;
  const declarer = createDeclarer(environment, id);
  const code = [...support, ...definitions, ...exports].map((each) => each.code);
  const operations = module.operations.map(({ name }) => [declarationName("operation", name, id), name] as const);
  const needs = new Map<string, Need>(operations.map(([text, name]) => [text, { kind: "operation", name }]));
  const require = (piece: Rendered): Rendered => {
    for (const [text, need] of piece.needs) if (!needs.has(text)) needs.set(text, need);
    return piece;
  };
  code.forEach(require);

  const runtime: Import[] = [];
  const imports = new Map<ModuleId, Import[]>(module.uses.map((used) => [used, []]));
  const types: Rendered[] = [];
  const values: Rendered[] = [];
  const declare = (text: string, value: Js): Rendered => require(render([{ code: js`const ${text} = ${value};` }]));
  const take = (from: ModuleId, entry: Import): void => {
    const entries = imports.get(from) ?? [];
    entries.push(entry);
    imports.set(from, entries);
  };
  // The map grows while it is read.
  for (const [text, need] of needs) {
    if (need.kind === "runtime") runtime.push([need.name, text]);
    else if (need.kind === "tag") values.push(declare(text, `{ tag: ${quote(need.tag)} }`));
    else if (need.kind === "global") {
      const { name, role } = need.global;
      const from = homeOf(name.module);
      if (from !== id && !isLibraryCode(name.module) && role !== "mapper")
        take(from, [globalName(need.global, from), text]);
    } else if (need.kind === "type") types.push(declare(text, declarer.type(need.name)));
    else if (homeOf(need.name.module) === id || isLibrary(need.name.module))
      values.push(declare(text, declarer.operation(need.name)));
    else take(homeOf(need.name.module), [declarationName("operation", need.name, need.name.module), text]);
  }

  const internals = operations.map(([text]) => text);
  for (const { defines } of definitions) for (const { global } of defines) internals.push(globalName(global, id));
  return { runtime, imports, pieces: [...types, ...values, ...code], internals };
}

/** A piece's text, with today's positions in it. */
export function textOf({ texts, positions }: Rendered, { locate }: LinkEnvironment): string {
  if (positions.length === 0) return texts[0] ?? "";
  const places = positions.map(locate).map(({ file, line, column }) => quote(`${file}:${line}:${column}`));
  return texts.map((text, index) => text + (places[index] ?? "")).join("");
}
