// A copy lives in the OCaml module of the file that makes it. Its types and that file's may mention each other in turn,
// so each run of them is a submodule in its place among the file's. Callers get it whole, in a submodule at the end.

import type { OperationDeclaration, TypeDeclaration } from "../../ir/declaration.ts";
import { isPolymorphic } from "../../ir/declaration.ts";
import { homeOf, isCopy } from "../../ir/module.ts";
import type { ModuleId, Name } from "../../ir/name.ts";
import { operationName } from "./identifiers.ts";
import { operationModule } from "./polymorphic.ts";

type Groups = readonly (readonly TypeDeclaration[])[];

/** Consecutive declarations of one module. */
export interface Segment {
  readonly module: ModuleId;
  /** Null for the file's own. */
  readonly submodule: string | null;
  readonly groups: Groups;
}

/** `Hits`; `Audit'Lines` for a copy that the copy `Audit` makes, and `Hits'2` for a file's second `Hits`. */
function copyName(copy: ModuleId): string {
  const name = copy
    .slice(homeOf(copy).length + 2)
    .replace(/=[\w']+/g, "")
    .replace(/\/\/|#/g, "'");
  return /^(Op|Pure|Shape)_*$/.test(name) ? `${name}_` : name;
}

/** For what a copy shares a submodule with others for: operations, and the descriptions of types. */
export function inCopy({ module }: Name, text: string): string {
  return isCopy(module) ? `${text}'${copyName(module)}` : text;
}

export function segmentsOf(types: Groups): Segment[] {
  const segments: (Segment & { readonly groups: (readonly TypeDeclaration[])[] })[] = [];
  for (const group of types) {
    const module = group[0]?.name.module ?? "";
    const last = segments.at(-1);
    if (last?.module === module) last.groups.push(group);
    else {
      const submodule = isCopy(module) ? `${copyName(module)}'types${segments.length}` : null;
      segments.push({ module, submodule, groups: [group] });
    }
  }
  return segments;
}

export function submoduleText(name: string, items: readonly string[]): string {
  return `module ${name} = struct\n${items.join("\n\n").replace(/^(?=.)/gm, "  ")}\nend`;
}

/** `spell` gives an operation's name in the file's `Op`. */
export function copiesForCallers(
  types: Groups,
  operations: readonly OperationDeclaration[],
  spell: (operation: Name) => string,
): string[] {
  const segments = segmentsOf(types);
  const copies = new Set([...segments.map(({ module }) => module), ...operations.map(({ name }) => name.module)]);
  return [...copies].filter(isCopy).map((copy) => {
    const includes = segments.filter(({ module }) => module === copy).map(({ submodule }) => `include ${submodule}`);
    const own = operations
      .filter(({ name, visibility }) => name.module === copy && !visibility)
      .map((operation) =>
        isPolymorphic(operation)
          ? `module ${operation.name.text} = Op.${operationModule(operation)}`
          : `let ${operationName(operation.name)} = Op.${spell(operation.name)}`,
      );
    return submoduleText(copyName(copy), [
      ...includes,
      ...(own.length > 0 ? [submoduleText("Op", [own.join("\n")])] : []),
    ]);
  });
}
