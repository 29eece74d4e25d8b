import { present } from "../../invariant.ts";
import type { ModuleId } from "../../ir/name.ts";

/** The entry and what it uses, in the order in which running the entry alone evaluates them. */
export function evaluationOrder<Module extends { readonly uses: readonly ModuleId[] }>(
  entry: ModuleId,
  modules: ReadonlyMap<ModuleId, Module>,
): Module[] {
  const order: Module[] = [];
  const seen = new Set<ModuleId>();
  const pending: (ModuleId | Module)[] = [entry];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next !== "string") order.push(next);
    else if (!seen.has(next)) {
      seen.add(next);
      const module = present(modules.get(next), `module ${next}`);
      for (const each of [module, ...module.uses.toReversed()]) pending.push(each);
    }
  }
  return order;
}
