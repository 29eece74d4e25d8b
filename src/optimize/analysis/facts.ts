// What other definitions are told of an optimised one.
import { holdsNoFunction } from "../../core/first-order.ts";
import { nth } from "../../invariant.ts";
import { isAtom } from "../../ir/build.ts";
import { runsBodies } from "../../ir/control.ts";
import type { Variable } from "../../ir/name.ts";
import type { Definition } from "../../ir/term.ts";
import { definitionSize, someComputation } from "../../ir/traverse.ts";
import { type Facts, LARGE, type Layout, MEDIUM, OPAQUE, type OptimizeEnvironment, SMALL } from "../optimizer.ts";
import { recursiveGroups } from "../rewrites/dead-code.ts";
import { handles, makesFunction } from "../rewrites/inline.ts";
import { learn } from "./totality.ts";

/** Types are found only if nothing but a comparison stands in the way. */
function isTotalFunction(
  definition: Definition & { readonly kind: "functions" },
  environment: OptimizeEnvironment,
): boolean {
  const compared: Variable[] = [];
  if (!learn(definition.members, { environment, total: new Set(), comparable: (each) => compared.push(each) > 0 }))
    return false;
  if (compared.length === 0) return true;
  const skeletonOf = environment.skeletons(definition);
  return compared.every((variable) => holdsNoFunction(skeletonOf(variable), environment));
}

export function describe(
  definition: Definition,
  layouts: readonly (Layout | null)[],
  environment: OptimizeEnvironment,
): Facts[] {
  if (definition.kind === "value") {
    const { steps, result } = definition.body;
    const atom = steps.length === 0 && result.kind === "return" && isAtom(result.value);
    return [atom ? { ...OPAQUE, kind: "atom", size: "small" } : OPAQUE];
  }
  const { members } = definition;
  if (someComputation(definition, (each) => each.kind === "primitive" && runsBodies(each.primitive)))
    return members.map((_, index) => ({ ...OPAQUE, layout: layouts[index] ?? null, kind: "function", controls: true }));
  const count = definitionSize(definition);
  const size = count <= SMALL ? "small" : count <= MEDIUM ? "medium" : count <= LARGE ? "large" : "huge";
  const kind = members.length > 1 || nth(recursiveGroups(members), 0).cyclic ? "recursive" : "function";
  const total = isTotalFunction(definition, environment);
  return members.map(({ lambda }, index) => ({
    layout: layouts[index] ?? null,
    kind,
    size,
    total,
    makesFunction: makesFunction(lambda),
    handles: handles(lambda),
  }));
}
