// Removes handlers from the innermost outwards, so that a stack of them fuses into one piece of code.
import { nth } from "../../invariant.ts";
import { calleeId, run, splice } from "../../ir/build.ts";
import { isAbortive } from "../../ir/declaration.ts";
import { BUILTIN, nameOfKey, type Variable } from "../../ir/name.ts";
import type { Block, Computation, Definition, Handle, Step, Value } from "../../ir/term.ts";
import { mapComputation, mapDefinition, mapLambda, mapStep, rewriter } from "../../ir/traverse.ts";
import { appliedAtOnce } from "../analysis/applied-at-once.ts";
import { findLocals } from "../analysis/local-functions.ts";
import { blockMayPerform, type Wanted } from "../analysis/performs.ts";
import type { HandlerReport, Optimizer } from "../optimizer.ts";
import { forRemoval, sharpen } from "./resumptions.ts";
import { cellPrimitive, withCell } from "./state-cell.ts";
import { decide } from "./strategy.ts";

/** One layer of handlers. What is left of each must be simplified before the next layer can see through it. */
export function removeHandlers(
  definition: Definition,
  optimizer: Optimizer,
  report: (report: HandlerReport) => void,
): Definition {
  const { environment, fresh } = optimizer;
  const locals = findLocals(definition, environment);
  const applied = appliedAtOnce(definition, environment);
  /** Handlers on their way down to the call of their result, by the id of that result. */
  const moved = new Map<number, { readonly variable: Variable; readonly handle: Handle }>();
  let replaced = 0;

  const resumable: Wanted = (operation) => !isAbortive(environment.operation(nameOfKey(operation)));
  // Only at the top level is it known that nothing but their defaults handles the built-in operations.
  let capturing: Wanted = (operation) => resumable(operation) && nameOfKey(operation).module !== BUILTIN;
  function under<T>(inner: Wanted, work: () => T): T {
    const outer = capturing;
    capturing = inner;
    const result = work();
    capturing = outer;
    return result;
  }

  /** What is capturing inside a handler: its own operations are not, if their clauses resume last or never. */
  function inside({ clauses }: Handle): Wanted {
    const outer = capturing;
    const own = new Map(clauses.map((clause) => [clause.operation.key, clause]));
    const known = new Map<string, boolean>();
    return (operation) => {
      const clause = own.get(operation);
      if (!clause) return outer(operation);
      if (clause.resume !== "tail") return clause.resume !== "never";
      const answer = known.get(operation) ?? blockMayPerform(clause.body, outer, locals, environment);
      known.set(operation, answer);
      return answer;
    };
  }

  /** `state` is what the handler's result is applied to. `done` says that the replacement has applied it. */
  function remove(old: Handle, state: Value | null, before: Step[]): { result: Computation; done: boolean } {
    const earlier = replaced;
    const mayWait = (clause: Block): boolean => blockMayPerform(clause, resumable, locals, environment);
    const classified = { ...old, clauses: old.clauses.map((clause) => sharpen(clause, environment, mayWait)) };
    const removable = (each: Handle): Handle => ({
      ...each,
      clauses: each.clauses.map((clause) => forRemoval(clause, environment, fresh)),
    });
    const cell = fresh("state");
    const celled = state && withCell(removable(classified), cell, applied, fresh);
    const body = under(inside(celled ?? classified), () => go.block(old.body));
    const clauses = classified.clauses.map((clause) => ({ ...clause, body: go.block(clause.body) }));
    const handle = { ...old, body, clauses, returned: go.block(old.returned) };
    if (replaced > earlier) return { result: handle, done: false };

    const situation = { handle: removable(handle), celled, capturing, locals };
    const { outcome, reason, replacement, usesCell } = decide(situation, optimizer);
    report({ at: handle.at, outcome, reason });
    if (!replacement) return { result: handle, done: false };
    replaced++;
    optimizer.changed = true;
    if (state && usesCell) before.push(run(cell, cellPrimitive("cell", [state], old.at)));
    return { result: splice(replacement, before), done: usesCell ?? false };
  }

  const go = rewriter({
    lambda: (lambda) => under(resumable, () => mapLambda(lambda, go)),
    block(block) {
      const steps: Step[] = [];
      for (const step of block.steps) {
        if (step.kind === "let" && step.computation.kind === "handle" && applied.has(step.computation)) {
          moved.set(step.variable.id, { variable: step.variable, handle: step.computation });
        } else steps.push(mapStep(step, go, steps));
      }
      return { steps, result: go.computation(block.result, steps) };
    },
    computation(old, before) {
      if (old.kind === "handle") return remove(old, null, before).result;
      const computation = mapComputation(old, go);
      const origin = moved.get(calleeId(old));
      if (!origin || computation.kind !== "apply") return computation;
      const state = computation.args.length === 1 && !computation.handler ? nth(computation.args, 0) : null;
      const { result, done } = remove(origin.handle, state, before);
      if (done) return result;
      before.push(run(origin.variable, result));
      return computation;
    },
  });
  return mapDefinition(definition, go);
}
