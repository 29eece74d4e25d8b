// perform Fail  ⟶  abort Fail, when Fail returns `empty`
//
// Such an operation needs no continuation, so it travels as an exception and leaves code direct. This happens with
// or without the optimiser, since all modules must agree on it.

import { define, type Fresh, lambda, only, use } from "../../ir/build.ts";
import { isAbortive, type Signature } from "../../ir/declaration.ts";
import type { Clause, Definition } from "../../ir/term.ts";
import { mapComputation, mapDefinition, rewriter, someComputation } from "../../ir/traverse.ts";

export function markAborts(definition: Definition, signature: Signature, fresh: Fresh): Definition {
  if (!someComputation(definition, ({ kind }) => kind === "perform" || kind === "handle")) return definition;
  const go = rewriter({
    computation(old) {
      const computation = mapComputation(old, go);
      if (computation.kind === "perform" && isAbortive(signature.operation(computation.operation))) {
        return { ...computation, kind: "abort" };
      }
      if (computation.kind !== "handle") return computation;
      const { at } = computation;
      const clauses = computation.clauses.map((clause): Clause => {
        const { resume, body } = clause;
        if (typeof resume === "string" || !isAbortive(signature.operation(clause.operation))) return clause;
        // The clause may still mention its continuation, though nothing can be passed to it.
        const nothing = fresh();
        const absurd = lambda([nothing], only({ kind: "match", at, scrutinee: use(nothing, at), cases: [] }), at);
        return { ...clause, resume: "never", body: { ...body, steps: [define(resume, absurd), ...body.steps] } };
      });
      return { ...computation, clauses };
    },
  });
  return mapDefinition(definition, go);
}
