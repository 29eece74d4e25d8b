// Recognises what was written from what desugaring made of it. This only moves blame; it never changes a type.
import type { Pattern } from "../../ir/pattern.ts";
import type { Block, Computation } from "../../ir/term.ts";

export type Match = Extract<Computation, { readonly kind: "match" }>;

/** The pattern `true` of an `if`, a guard, `&&` or `||`. */
export function conditionOf(match: Match): Pattern | null {
  if (match.cases.length !== 2 || match.cases[1]?.pattern.kind !== "wildcard") return null;
  const pattern = match.cases[0]?.pattern;
  return pattern?.kind === "constant" && pattern.constant.kind === "bool" ? pattern : null;
}

/** The `()` of an `if` without `else`, or the `false` of `&&`: a constant that does not stand after the first branch. */
export function implicitElse(match: Match): Block | null {
  const [yes, no] = match.cases;
  if (!yes || !no || !conditionOf(match) || no.body.steps.length > 0) return null;
  const { result } = no.body;
  if (result.kind !== "return" || result.value.kind !== "constant") return null;
  return result.value.at.from <= yes.body.result.at.from ? no.body : null;
}

/** The branch of an or-pattern, and the cases around a guard, become functions. Their calls were never written. */
export function callsSharedBranch({
  callee,
  args,
  handler,
}: Extract<Computation, { readonly kind: "apply" }>): boolean {
  const isTemporary = callee.kind === "variable" && callee.variable.text === "";
  return isTemporary && !handler && args.some((arg) => arg.at.from <= callee.at.from);
}
