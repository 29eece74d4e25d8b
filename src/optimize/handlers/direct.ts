// handle … perform (Ask x) … with effect (Ask y) k -> k (y + 1)  ⟶  let ask y = y + 1 in … ask x …
// handle … perform (Stop x) … with effect (Stop y) _ -> y  ⟶  handle … abort (Stop x) … with the same clause

import { call, run, splice } from "../../ir/build.ts";
import type { Block, Handle, Step } from "../../ir/term.ts";
import { mapComputation, mapLambda, rewriter } from "../../ir/traverse.ts";
import type { Optimizer } from "../optimizer.ts";
import { type ClauseFunction, clauseFunction } from "./clause-functions.ts";
import type { Reach } from "./reach.ts";

/** Each "tail" clause as a function, by the key of its operation. */
export function defineTailClauses(
  { at, clauses }: Handle,
  steps: Step[],
  optimizer: Optimizer,
): Map<string, ClauseFunction> {
  const tails = clauses.filter(({ resume }) => resume === "tail");
  return new Map(tails.map((clause) => [clause.operation.key, clauseFunction(clause, at, steps, optimizer)]));
}

/** For a handler whose clauses are all "tail" or "never". Its body stays in direct style. */
export function handleDirectly(handle: Handle, body: Block, reach: Reach, optimizer: Optimizer): Block {
  const steps: Step[] = [];
  const answers = defineTailClauses(handle, steps, optimizer);
  const clauses = handle.clauses.filter(({ resume }) => resume === "never");
  const leaving = new Set(clauses.map(({ operation }) => operation.key));
  // The operations of a function that does not run here belong to whichever handler is around when it does.
  let live = true;
  const go = rewriter({
    lambda(inner) {
      const outer = live;
      live = reach.live.has(reach.flow.of(inner));
      const rewritten = mapLambda(inner, go);
      live = outer;
      return rewritten;
    },
    computation(old) {
      const computation = mapComputation(old, go);
      if (!live || computation.kind !== "perform") return computation;
      const { at, operation, argument } = computation;
      const answer = answers.get(operation.key);
      if (answer) return call(answer(at), [argument], at);
      return leaving.has(operation.key) ? { ...computation, kind: "abort" } : computation;
    },
  });
  const rewritten = go.block(body);
  if (clauses.length > 0) return { steps, result: { ...handle, body: rewritten, clauses } };
  steps.push(run(handle.parameter, splice(rewritten, steps)));
  return { steps, result: splice(handle.returned, steps) };
}
