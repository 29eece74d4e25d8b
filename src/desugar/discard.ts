// discard k x  ⟶  let r = discard k x in drop (fun _ -> r)
//
// The library's `discard` only gives `x`, and with that the types. `drop` is bound where the clause of `k` starts.
import { makeProblem } from "../diagnostics/catalogue.ts";
import type { Span } from "../diagnostics/span.ts";
import { LIBRARY, type Name, type Variable } from "../ir/name.ts";
import type { Computation, Step } from "../ir/term.ts";
import type { Expression } from "../syntax/ast.ts";
import {
  apply,
  type Builder,
  type Continuation,
  lambda,
  newVariable,
  only,
  returning,
  settle,
  use,
} from "./builder.ts";
import { report } from "./resolver.ts";

export function isDiscard({ module, text }: Name): boolean {
  return module === LIBRARY && text === "discard";
}

export function dropOf(builder: Builder, continuation: Continuation): Variable {
  continuation.drop ??= newVariable(builder, "drop");
  return continuation.drop;
}

export function continuationOf(builder: Builder, syntax: Expression | undefined): Continuation | undefined {
  const variable = syntax?.kind === "name" ? builder.locals.get(syntax.text) : null;
  return variable ? builder.continuations.get(variable) : undefined;
}

export function reportDiscard(builder: Builder, at: Span): void {
  const message = "`discard` must be given the continuation of a clause that it is written in, by its name.";
  const hint = "To discard it from elsewhere, pass on `fun x -> discard k x`.";
  report(builder, makeProblem("discard-outside-clause", at, message, hint));
}

/** `applied` is the library's `discard`, applied to the continuation and, if `isWhole`, to the result. */
export function discarding(
  builder: Builder,
  continuation: Continuation,
  applied: Computation,
  isWhole: boolean,
  steps: Step[],
): Computation {
  const { at } = applied;
  const value = settle(builder, applied, steps);
  const drop = use(dropOf(builder, continuation), at);
  if (isWhole) return apply(at, drop, lambda(at, newVariable(builder), only(returning(value))));
  const given = newVariable(builder);
  const thunk = lambda(at, newVariable(builder), only(apply(at, value, use(given, at))));
  return returning(lambda(at, given, only(apply(at, drop, thunk))));
}
