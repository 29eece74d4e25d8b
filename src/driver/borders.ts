// What is wrong only once a program is run or handed to callers, and so is no matter for `effc check`.
import { knownOperations } from "../core/dirt.ts";
import { dirtsIn, type Type } from "../core/type.ts";
import { ambiguousOperation, parameterisedEntry } from "../diagnostics/module-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/span.ts";
import { homeOf, isCopy, qualifiedName } from "../ir/module.ts";
import type { ModuleId, Name } from "../ir/name.ts";
import { allTokens } from "../syntax/item.ts";
import type { Facts, Program } from "./program.ts";

/** Among the files of a build, one with parameters is just empty. Asked for by itself, it is a mistake. */
export function entryProblems({ modules }: Program, entries: readonly ModuleId[]): Problem[] {
  return modules.flatMap(({ id, file, parameters }) => {
    const first = parameters.length > 0 && file.items.find(({ item }) => item.syntax.kind === "#parameter");
    return first && entries.includes(id)
      ? parameterisedEntry({ item: first.id, ...allTokens(first.item) }, parameters)
      : [];
  });
}

/** Callers supply operations by name, so two copies of one name cannot both be in an export's effects. */
export function exportProblems(name: Name, at: Span, type: Type, { operations }: Facts): Problem[] {
  const seen = new Map<string, Name>();
  for (const key of new Set(dirtsIn(type).flatMap(knownOperations))) {
    const operation = operations.get(key);
    if (!operation || operation.visibility || !isCopy(operation.name.module)) continue;
    const text = qualifiedName(operation.name);
    const other = seen.get(text);
    if (other)
      return [
        ambiguousOperation(
          at,
          name.text,
          text,
          [other, operation.name].map(({ module }) => homeOf(module)),
        ),
      ];
    seen.set(text, operation.name);
  }
  return [];
}
