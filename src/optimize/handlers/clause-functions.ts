// What a `perform` calls once its handler is gone.

import type { Span } from "../../diagnostics/span.ts";
import { define, lambda, use } from "../../ir/build.ts";
import { freshCloner } from "../../ir/clone.ts";
import { isPolymorphic, type Signature } from "../../ir/declaration.ts";
import type { Block, Clause, Handle, Step, Value } from "../../ir/term.ts";
import { sizeOf, visitBlock } from "../../ir/traverse.ts";
import type { Optimizer } from "../optimizer.ts";

/** Gives the callee for one `perform`. */
export type ClauseFunction = (at: Span) => Value;

/**
 * A clause is named once, by a step. Local functions have one type, so that of a polymorphic operation is copied to
 * each `perform` instead, where it takes the types that are picked there.
 */
export function clauseFunction(clause: Clause, at: Span, steps: Step[], optimizer: Optimizer): ClauseFunction {
  const { operation, parameter, resume, body } = clause;
  const { environment, fresh } = optimizer;
  const code = lambda(typeof resume === "string" ? [parameter] : [parameter, resume], body, at);
  if (isPolymorphic(environment.operation(operation))) return () => freshCloner(fresh).lambda(code);
  const named = fresh(`on_${operation.text}`);
  steps.push(define(named, code));
  return (place) => use(named, place);
}

/** How much those copies add to the code, if `body` is what the handler handles. */
export function clauseCopiesSize({ clauses }: Handle, body: Block, signature: Signature): number {
  const copied = clauses.filter(({ operation }) => isPolymorphic(signature.operation(operation)));
  if (copied.length === 0) return 0;
  const sizes = new Map(copied.map((clause) => [clause.operation.key, sizeOf(clause.body)]));
  const met = new Set<string>();
  let size = 0;
  visitBlock(body, {
    computation(computation) {
      if (computation.kind !== "perform" && computation.kind !== "abort") return;
      const { key } = computation.operation;
      if (met.has(key)) size += sizes.get(key) ?? 0;
      met.add(key);
    },
  });
  return size;
}
