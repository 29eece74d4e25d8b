// handle f 1 with H  ⟶  handle (let rec f = … in f 1) with H
//
// Copies into a handler's body the functions through which its operations may arrive, so that they can be changed
// for this handler alone. Each use of a top-level function gets a copy of its own: the uses may differ in type, and a
// copy with one caller can have its continuation built in.

import type { Scheme } from "../../core/context.ts";
import { use } from "../../ir/build.ts";
import { isPolymorphic } from "../../ir/declaration.ts";
import type { Variable } from "../../ir/name.ts";
import type { Binding, Block, Value } from "../../ir/term.ts";
import { mapBlock, mapComputation, mapValue, rewriter, visitBlock } from "../../ir/traverse.ts";
import { cloneGroup, groupSize, type Locals } from "../analysis/local-functions.ts";
import { blockMayPerform, globalMayPerform, type Wanted } from "../analysis/performs.ts";
import { copyGlobal, type Group, MEDIUM, type Optimizer } from "../optimizer.ts";

export interface Localised {
  readonly body: Block;
  /** How much was copied. */
  readonly size: number;
}

/** Past this much copying, a function with one type is copied once for all its uses. */
const SHARE_AFTER = 2 * MEDIUM;

function isMonomorphic({ context }: Scheme): boolean {
  return context.types.length === 0;
}

/** Null when there is too much to copy. */
export function localise(body: Block, wanted: Wanted, locals: Locals, optimizer: Optimizer): Localised | null {
  const { environment, fresh } = optimizer;
  const inside = new Set<number>();
  visitBlock(body, {
    step(step) {
      if (step.kind === "let") inside.add(step.variable.id);
      else if (step.kind === "rec") for (const { variable } of step.bindings) inside.add(variable.id);
    },
  });
  const waiting: Binding[] = [];
  const localCopies = new Map<number, Variable | null>();
  const globalCopies = new Map<string, Variable>();
  /** The bodies of polymorphic clauses. A copy for a use in one could have a type that exists only there. */
  const generic = new Set<Block>();
  let genericDepth = 0;
  let size = 0;
  const adopt = (group: Group): Variable => {
    size += groupSize(group) + 1;
    waiting.push(...group.bindings);
    return group.entry.variable;
  };

  function copyOf(value: Value): Variable | null {
    if (size >= optimizer.fuel) return null;
    if (value.kind === "global") {
      if (genericDepth > 0) return null;
      const { name } = value;
      const facts = environment.facts(name);
      if (facts.kind === "data" || facts.size === "huge" || !globalMayPerform(name, wanted, environment)) return null;
      const shared = size > SHARE_AFTER && isMonomorphic(environment.scheme(name)) && globalCopies.get(name.key);
      const group = shared ? null : copyGlobal(value, optimizer);
      if (group) globalCopies.set(name.key, adopt(group));
      return globalCopies.get(name.key) ?? null;
    }
    const local =
      value.kind === "variable" && !inside.has(value.variable.id) && locals.functions.get(value.variable.id);
    if (!local) return null;
    const { id } = local.entry.variable;
    if (localCopies.has(id)) return localCopies.get(id) ?? null;
    const performs = blockMayPerform(local.entry.lambda.body, wanted, locals, environment);
    const copy = performs ? cloneGroup(local, fresh) : null;
    if (copy) adopt(copy);
    for (const [index, { variable }] of (copy ? local.bindings : [local.entry]).entries()) {
      localCopies.set(variable.id, copy?.bindings[index]?.variable ?? null);
    }
    return localCopies.get(id) ?? null;
  }

  const go = rewriter({
    computation(computation) {
      for (const { operation, body } of computation.kind === "handle" ? computation.clauses : [])
        if (isPolymorphic(environment.operation(operation))) generic.add(body);
      return mapComputation(computation, go);
    },
    block(block) {
      const step = generic.has(block) ? 1 : 0;
      genericDepth += step;
      const mapped = mapBlock(block, go);
      genericDepth -= step;
      return mapped;
    },
    value(value) {
      const copy = copyOf(value);
      return copy ? use(copy, value.at) : mapValue(value, go);
    },
  });
  const { steps, result } = go.block(body);
  const bindings: Binding[] = [];
  for (const { variable, lambda } of waiting) bindings.push({ variable, lambda: go.lambda(lambda) });
  if (size >= optimizer.fuel) return null;
  return { body: { steps: bindings.length > 0 ? [{ kind: "rec", bindings }, ...steps] : steps, result }, size };
}
