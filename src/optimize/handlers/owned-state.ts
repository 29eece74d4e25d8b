// Gives a state handler that stays a cell of its own, so that its clauses resume last and capture nothing.
//
// Nothing is known here of what may capture the handler, so the runtime copies the cell whenever a continuation that
// holds it is resumed. Other rewrites know nothing of that, so this comes last, and no other definition copies it.
import { nth } from "../../invariant.ts";
import { calleeId, run, use } from "../../ir/build.ts";
import { isAbortive } from "../../ir/declaration.ts";
import { nameOfKey, type Variable } from "../../ir/name.ts";
import type { Definition, Handle, Step } from "../../ir/term.ts";
import { mapComputation, mapDefinition, mapStep, rewriter } from "../../ir/traverse.ts";
import { appliedAtOnce } from "../analysis/applied-at-once.ts";
import { findLocals } from "../analysis/local-functions.ts";
import { blockMayPerform, type Wanted } from "../analysis/performs.ts";
import type { Optimizer } from "../optimizer.ts";
import { cellPrimitive, withCell } from "./state-cell.ts";

export function ownState(definition: Definition, optimizer: Optimizer): Definition {
  const { environment, fresh } = optimizer;
  const applied = appliedAtOnce(definition, environment);
  if (applied.size === 0) return definition;
  const locals = findLocals(definition, environment);
  const resumable: Wanted = (operation) => !isAbortive(environment.operation(nameOfKey(operation)));
  /** By the id of the handler's result. */
  const moved = new Map<number, { readonly cell: Variable; readonly celled: Handle }>();

  function move(result: Variable, handle: Handle): boolean {
    const cell = fresh("state");
    const celled = withCell(handle, cell, applied, fresh);
    const rewritten = celled?.clauses.filter(({ resume }, index) => resume !== nth(handle.clauses, index).resume) ?? [];
    const mayPerform = (wanted: Wanted): boolean =>
      rewritten.some(({ body }) => blockMayPerform(body, wanted, locals, environment));
    // A clause that was captured between its read and its write would write to the copy that it left. One that aborted
    // in place would run the clean-ups of its continuation, which as written it has kept for good.
    const shows = mayPerform(() => true) && (mayPerform(resumable) || environment.cleansUp());
    if (celled && !shows) moved.set(result.id, { cell, celled });
    return moved.has(result.id);
  }

  const go = rewriter({
    block(block) {
      const steps: Step[] = [];
      for (const step of block.steps) {
        const waits = step.kind === "let" && applied.has(step.computation);
        if (!(waits && step.computation.kind === "handle" && move(step.variable, step.computation)))
          steps.push(mapStep(step, go, steps));
      }
      return { steps, result: go.computation(block.result, steps) };
    },
    computation(old, before) {
      const origin = moved.get(calleeId(old));
      if (!origin || old.kind !== "apply") return mapComputation(old, go);
      optimizer.changed = true;
      const { cell, celled } = origin;
      before.push(run(cell, cellPrimitive("cell", [go.value(nth(old.args, 0))], old.at)));
      return mapComputation({ ...celled, cell: use(cell, old.at) }, go);
    },
  });
  return mapDefinition(definition, go);
}
