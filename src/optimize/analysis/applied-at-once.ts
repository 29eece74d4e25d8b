// Finds `let g = c in let y = x + 1 in g y`: a function that is computed only to be called, before anything happens.
import { holdsNoFunction } from "../../core/first-order.ts";
import type { Skeleton } from "../../core/skeleton.ts";
import { bindingsOf, calleeId } from "../../ir/build.ts";
import type { Variable } from "../../ir/name.ts";
import type { Binding, Block, Computation, Definition } from "../../ir/term.ts";
import { visitDefinition } from "../../ir/traverse.ts";
import type { OptimizeEnvironment } from "../optimizer.ts";
import { isTotal, type Knowledge, learn } from "./totality.ts";

/** Each such computation, with the variable that names its result. It may be moved down to the call. */
export type Applied = ReadonlyMap<Computation, Variable>;

export function appliedAtOnce(definition: Definition, environment: OptimizeEnvironment): Applied {
  const uses = new Map<number, number>();
  const called = new Set<number>();
  const blocks: Block[] = [];
  const functions: (readonly Binding[])[] = [];
  visitDefinition(definition, {
    block: (block) => void blocks.push(block),
    step: (step) => void functions.push(bindingsOf(step)),
    computation: (computation) => void called.add(calleeId(computation)),
    value(value) {
      if (value.kind === "variable") uses.set(value.variable.id, (uses.get(value.variable.id) ?? 0) + 1);
    },
  });

  // Types and the totality of local functions are seldom needed, and so found only then.
  let skeletonOf: ((variable: Variable) => Skeleton) | undefined;
  const knowledge: Knowledge = {
    environment,
    total: new Set(),
    comparable(variable) {
      skeletonOf ??= environment.skeletons(definition);
      return holdsNoFunction(skeletonOf(variable), environment);
    },
  };
  const isMovable = (computation: Computation): boolean => {
    if (computation.kind === "apply" || computation.kind === "match") {
      for (const bindings of functions.splice(0)) learn(bindings, knowledge);
    }
    return isTotal(computation, knowledge);
  };

  const found = new Map<Computation, Variable>();
  for (const { steps, result } of blocks) {
    let waiting: { variable: Variable; computation: Computation } | null = null;
    for (const step of [...steps, null]) {
      if (step && step.kind !== "let") continue;
      const computation = step ? step.computation : result;
      if (waiting && calleeId(computation) === waiting.variable.id) {
        found.set(waiting.computation, waiting.variable);
        waiting = null;
      }
      const mayWait = computation.kind === "apply" || computation.kind === "match" || computation.kind === "handle";
      if (step && mayWait && called.has(step.variable.id) && uses.get(step.variable.id) === 1) waiting = step;
      else if (waiting && !isMovable(computation)) waiting = null;
    }
  }
  return found;
}
