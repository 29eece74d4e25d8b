// match x with None -> a | Some y -> b | _ -> fail  ⟶  match x with None -> a | Some y -> b
import { isExhaustive } from "../../infer/exhaustiveness.ts";
import type { Signature } from "../../ir/declaration.ts";
import type { Definition } from "../../ir/term.ts";
import { mapComputation, mapDefinition, rewriter, someComputation } from "../../ir/traverse.ts";

export function dropImpossibleFailures(definition: Definition, signature: Signature): Definition {
  if (!someComputation(definition, ({ kind }) => kind === "fail")) return definition;
  const go = rewriter({
    computation(old) {
      const computation = mapComputation(old, go);
      if (computation.kind !== "match" || computation.cases.at(-1)?.body.result.kind !== "fail") return computation;
      const cases = computation.cases.slice(0, -1);
      const patterns = cases.map(({ pattern }) => pattern);
      return cases.length > 0 && isExhaustive(patterns, signature) ? { ...computation, cases } : computation;
    },
  });
  return mapDefinition(definition, go);
}
