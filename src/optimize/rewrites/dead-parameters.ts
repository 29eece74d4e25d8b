// let rec loop () s = … loop () (s - 1) … in loop () n  ⟶  let rec loop s = … loop (s - 1) … in loop n
//
// Only for local functions that are always called by name. A function keeps at least one parameter.

import { bindingsOf, calleeId, define } from "../../ir/build.ts";
import type { Binding, Definition, Step } from "../../ir/term.ts";
import { mapBlock, mapComputation, mapDefinition, rewriter, visitDefinition } from "../../ir/traverse.ts";
import type { Optimizer } from "../optimizer.ts";

export function dropDeadParameters(definition: Definition, optimizer: Optimizer): Definition {
  const uses = new Map<number, number>();
  const calls = new Map<number, number>();
  const functions: Binding[] = [];
  const count = (counts: Map<number, number>, id: number): void => void counts.set(id, (counts.get(id) ?? 0) + 1);
  visitDefinition(definition, {
    block({ steps }) {
      for (const step of steps) for (const binding of bindingsOf(step)) functions.push(binding);
    },
    value: (value) => value.kind === "variable" && count(uses, value.variable.id),
    computation: (computation) => count(calls, calleeId(computation)),
  });

  /** For each function that changes, which of its parameters stay. */
  const kept = new Map<number, readonly boolean[]>();
  for (const { variable, lambda } of functions) {
    const needed = lambda.parameters.map(({ id }) => uses.has(id));
    if (!needed.includes(true)) needed[0] = true;
    if (needed.includes(false) && uses.get(variable.id) === calls.get(variable.id)) kept.set(variable.id, needed);
  }
  if (kept.size === 0) return definition;
  optimizer.changed = true;

  const keep = <T>(id: number, items: readonly T[]): T[] => items.filter((_, index) => kept.get(id)?.[index] ?? true);
  function narrow(step: Step): Step {
    const bindings = bindingsOf(step).map(({ variable, lambda }) => ({
      variable,
      lambda: { ...lambda, parameters: keep(variable.id, lambda.parameters) },
    }));
    if (step.kind === "rec") return { kind: "rec", bindings };
    return bindings[0] ? define(bindings[0].variable, bindings[0].lambda) : step;
  }
  const go = rewriter({
    block: ({ steps, result }) => mapBlock({ steps: steps.map(narrow), result }, go),
    computation(old) {
      const computation = mapComputation(old, go);
      return computation.kind === "apply"
        ? { ...computation, args: keep(calleeId(old), computation.args) }
        : computation;
    },
  });
  return mapDefinition(definition, go);
}
