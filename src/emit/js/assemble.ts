// Puts a module's printed pieces in order, and works out what it must import and declare for them.

import { homeOf, isLibrary, isLibraryCode } from "../../ir/module.ts";
import type { ModuleId } from "../../ir/name.ts";
import { weakOwner } from "../../ir/weak.ts";
import type { LinkEnvironment, LinkedModule } from "../backend.ts";
import { createDeclarer } from "./declared.ts";
import { declarationName, globalName } from "./names.ts";
import type { JsCode } from "./printer.ts";
import { type Rendered, render } from "./render.ts";
import { call, runtime as helper, type Js, js, type Need, pure, quote } from "./tree.ts";
import type { JsSummary } from "./unit.ts";
import { fixCode, weakName } from "./weak.ts";

export type JsModule = LinkedModule<JsCode, JsSummary>;

/** A name as the other side exports it, and as this module knows it. */
export type Import = readonly [theirs: string, ours: string];

interface Assembly {
  readonly runtime: readonly Import[];
  /** Has every module that it uses, in order, even those from which it imports nothing. */
  readonly imports: ReadonlyMap<ModuleId, readonly Import[]>;
  /** What externals import, each with its name here. */
  readonly hosts: readonly (readonly [need: Need & { readonly kind: "host" }, ours: string])[];
  readonly pieces: readonly Rendered[];
  /** The names that other modules' code may import. */
  readonly internals: readonly string[];
}

export function assemble(module: JsModule, environment: LinkEnvironment): Assembly {
  const { id, support, definitions, exports } = module;
  const { open = [], fixes = [] } = module.weak ?? {};
  const declarer = createDeclarer(environment, id);
  const code = [...support, ...definitions, ...exports].map((each) => each.code);
  const operations = module.operations.map(({ name }) => [declarationName("operation", name, id), name] as const);
  const needs = new Map<string, Need>(operations.map(([text, name]) => [text, { kind: "operation", name }]));
  const require = (piece: Rendered): Rendered => {
    for (const [text, need] of piece.needs) if (!needs.has(text)) needs.set(text, need);
    return piece;
  };
  const fixing = fixes.map((fix) => render([{ code: [fixCode(fix, id), ";"] }]));
  for (const piece of [...fixing, ...code.slice(0, code.length - exports.length)]) require(piece);
  // Where only an export has a weak variable's shape, nothing looks at its values, and callers may pass any.
  const inspected = new Set(needs.keys());
  code.forEach(require);

  const runtime: Import[] = [];
  const hosts: Assembly["hosts"][number][] = [];
  const imports = new Map<ModuleId, Import[]>(module.uses.map((used) => [used, []]));
  const types: Rendered[] = [];
  const values: Rendered[] = [];
  const declare = (text: string, value: Js): Rendered => require(render([{ code: js`const ${text} = ${value};` }]));
  const take = (from: ModuleId, entry: Import): void => {
    const entries = imports.get(from) ?? [];
    entries.push(entry);
    imports.set(from, entries);
  };
  const weaks = new Set(open);
  for (const weak of open) types.push(declare(weakName(weak), pure(call(helper("weakShape"), []))));
  function weakShape(weak: string): string {
    if (!weaks.has(weak)) take(homeOf(weakOwner(weak).module), [weakName(weak), weakName(weak)]);
    weaks.add(weak);
    return weakName(weak);
  }
  for (const fix of fixes) weakShape(fix.id);
  // The map grows while it is read.
  for (const [text, need] of needs) {
    if (need.kind === "runtime") runtime.push([need.name, text]);
    else if (need.kind === "order") values.push(require(render(declarer.comparator(text, need.type))));
    else if (need.kind === "tag") values.push(declare(text, `{ tag: ${quote(need.tag)} }`));
    else if (need.kind === "host") hosts.push([need, text]);
    else if (need.kind === "weak") {
      const isShared = module.weak?.isShared(need.id) === true && inspected.has(text);
      types.push(declare(text, isShared ? weakShape(need.id) : helper("unknown")));
    } else if (need.kind === "global") {
      const { name, role } = need.global;
      const from = homeOf(name.module);
      if (from !== id && !isLibraryCode(name.module) && role !== "mapper")
        take(from, [globalName(need.global, from), text]);
    } else if (need.kind === "type") types.push(declare(text, declarer.type(need.name)));
    else if (homeOf(need.name.module) === id || isLibrary(need.name.module))
      values.push(declare(text, declarer.operation(need.name)));
    else take(homeOf(need.name.module), [declarationName("operation", need.name, need.name.module), text]);
  }

  const internals = [...operations.map(([text]) => text), ...open.map(weakName)];
  for (const { defines } of definitions) for (const { global } of defines) internals.push(globalName(global, id));
  return { runtime, imports, hosts, pieces: [...types, ...values, ...fixing, ...code], internals };
}

/** A piece's text, with today's positions in it. */
export function textOf({ texts, positions }: Rendered, { locate }: LinkEnvironment): string {
  if (positions.length === 0) return texts[0] ?? "";
  const places = positions.map(locate).map(({ file, line, column }) => quote(`${file}:${line}:${column}`));
  return texts.map((text, index) => text + (places[index] ?? "")).join("");
}
