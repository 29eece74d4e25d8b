// perform Fail  ⟶  abort Fail, when Fail returns `empty`
//
// Such an operation needs no continuation, so it travels as an exception and leaves code direct. This happens with
// or without the optimiser, since all modules must agree on it. So does reading how each clause resumes.

import { diverges } from "../../core/diverges.ts";
import { type ClauseEnvironment, classify, madeUpVariables } from "../../ir/clauses.ts";
import { isAbortive } from "../../ir/declaration.ts";
import type { Definition } from "../../ir/term.ts";
import { mapComputation, mapDefinition, rewriter, someComputation } from "../../ir/traverse.ts";
import type { OptimizeEnvironment } from "../optimizer.ts";

export function clauseEnvironment({ type, operation, scheme }: OptimizeEnvironment): ClauseEnvironment {
  return { type, operation, diverges: (name, count) => diverges(scheme(name), count) };
}

export function markAborts(definition: Definition, environment: OptimizeEnvironment): Definition {
  if (!someComputation(definition, ({ kind }) => kind === "perform" || kind === "handle")) return definition;
  const fresh = madeUpVariables();
  const reading = clauseEnvironment(environment);
  const go = rewriter({
    computation(old) {
      if (old.kind === "handle")
        return mapComputation({ ...old, clauses: old.clauses.map((clause) => classify(clause, reading, fresh)) }, go);
      const computation = mapComputation(old, go);
      const leaves = computation.kind === "perform" && isAbortive(environment.operation(computation.operation));
      return leaves ? { ...computation, kind: "abort" } : computation;
    },
  });
  return mapDefinition(definition, go);
}
