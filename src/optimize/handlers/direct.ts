// handle … perform (Ask x) … with effect (Ask y) k -> k (y + 1)  ⟶  let ask y = y + 1 in … ask x …
// handle … perform (Stop x) … with effect (Stop y) _ -> y  ⟶  handle … abort (Stop x) … with the same clause

import { call, define, type Fresh, lambda, run, splice, use } from "../../ir/build.ts";
import type { Variable } from "../../ir/name.ts";
import type { Block, Handle, Step } from "../../ir/term.ts";
import { mapComputation, mapLambda, rewriter } from "../../ir/traverse.ts";
import type { Reach } from "./reach.ts";

/** Names each "tail" clause as a function, by the key of its operation. */
export function defineTailClauses({ at, clauses }: Handle, steps: Step[], fresh: Fresh): Map<string, Variable> {
  const functions = new Map<string, Variable>();
  for (const { operation, parameter, resume, body } of clauses) {
    if (resume !== "tail") continue;
    const named = fresh(`on_${operation.text}`);
    steps.push(define(named, lambda([parameter], body, at)));
    functions.set(operation.key, named);
  }
  return functions;
}

/** For a handler whose clauses are all "tail" or "never". Its body stays in direct style. */
export function handleDirectly(handle: Handle, body: Block, reach: Reach, fresh: Fresh): Block {
  const steps: Step[] = [];
  const answers = defineTailClauses(handle, steps, fresh);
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
      if (answer) return call(use(answer, at), [argument], at);
      return leaving.has(operation.key) ? { ...computation, kind: "abort" } : computation;
    },
  });
  const rewritten = go.block(body);
  if (clauses.length > 0) return { steps, result: { ...handle, body: rewritten, clauses } };
  steps.push(run(handle.parameter, splice(rewritten, steps)));
  return { steps, result: splice(handle.returned, steps) };
}
