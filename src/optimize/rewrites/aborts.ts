// perform Fail  ⟶  abort Fail, when Fail returns `empty`
//
// Such an operation needs no continuation, so it travels as an exception and leaves code direct. This happens with
// or without the optimiser, since all modules must agree on it. So does reading how each clause resumes.

import { diverges } from "../../core/diverges.ts";
import { type ClauseEnvironment, classify, madeUpVariables } from "../../ir/clauses.ts";
import { isAbortive } from "../../ir/declaration.ts";
import type { Block, Definition } from "../../ir/term.ts";
import { mapBlock, mapComputation, mapDefinition, rewriter, someComputation } from "../../ir/traverse.ts";
import type { OptimizeEnvironment } from "../optimizer.ts";

export function clauseEnvironment({ type, operation, scheme }: OptimizeEnvironment): ClauseEnvironment {
  return { type, operation, diverges: (name, count) => diverges(scheme(name), count) };
}

export function markAborts(definition: Definition, environment: OptimizeEnvironment): Definition {
  if (!someComputation(definition, ({ kind }) => kind === "perform" || kind === "handle")) return definition;
  const fresh = madeUpVariables();
  const reading = clauseEnvironment(environment);
  // Deep nesting has not been cut yet, so inner blocks wait their turn instead of taking stack.
  const pending: Block[] = [];
  const go = rewriter({
    block(old) {
      const copy = { ...old };
      pending.push(copy);
      return copy;
    },
    computation(old) {
      if (old.kind === "handle")
        return mapComputation({ ...old, clauses: old.clauses.map((clause) => classify(clause, reading, fresh)) }, go);
      const computation = mapComputation(old, go);
      const leaves = computation.kind === "perform" && isAbortive(environment.operation(computation.operation));
      return leaves ? { ...computation, kind: "abort" } : computation;
    },
  });
  const marked = mapDefinition(definition, go);
  for (const block of pending) Object.assign(block, mapBlock(block, go));
  return marked;
}
