import { EMPTY_CONTEXT } from "../core/context.ts";
import type { Skeleton } from "../core/skeleton.ts";
import { declaredType, skeletonOf } from "../core/type.ts";
import { resolveWeak } from "../core/weak.ts";
import type { WeakVariables } from "../emit/backend.ts";
import { homeOf } from "../ir/module.ts";
import { partsOf } from "../ir/plain-type.ts";
import { weakOwner } from "../ir/weak.ts";
import { type CheckedModule, withCopies } from "./program.ts";

/** `fixed` gives the fixes that the module can see: its own, and those of the files that it uses. */
export function weakVariablesOf(
  module: CheckedModule,
  fixed: (id: string) => Skeleton | null,
): Omit<WeakVariables, "isShared"> {
  const results = withCopies([module]).flatMap(({ definitions }) => definitions.map(({ inferred }) => inferred));
  const isOwn = (id: string): boolean => homeOf(weakOwner(id).module) === module.id;
  const all = results.flatMap(({ fixes }) => fixes);
  const open = new Set<string>();
  function collect(type: Skeleton): void {
    if (type.kind === "weak" && isOwn(type.id) && !fixed(type.id)) open.add(type.id);
    for (const part of partsOf(type)) collect(part);
  }
  for (const { schemes } of results) for (const { type } of schemes) collect(skeletonOf(type));
  for (const { skeleton } of all) collect(skeleton);
  const resolved = (skeleton: Skeleton): Skeleton =>
    skeletonOf(resolveWeak({ context: EMPTY_CONTEXT, type: declaredType(skeleton) }, fixed).type);
  const fixes = all.filter(({ id }) => !isOwn(id)).map(({ id, skeleton }) => ({ id, skeleton: resolved(skeleton) }));
  return { open: [...open], fixes };
}
