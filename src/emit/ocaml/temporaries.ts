// let t = f a in let u = g t in if u then …  ⟶  if g (f a) then …
//
// OCaml evaluates operands from right to left, so each step takes in one computation at most: that of the step just
// before it. Its other operands are expressions, for which order does not matter.

import type { Block, Computation, Expression, Step } from "../../lower/form.ts";
import { computationOperands, expressionParts } from "../../lower/walk.ts";
import { threshold } from "../../threshold.ts";
import type { Printing } from "./printing.ts";

/** A longer chain of calls is easier to read with names, and must not become depth. */
const LONGEST_CHAIN = threshold(4, 2);

/** Whether evaluating the expression always reads the variable, and at once. */
function demands(expression: Expression, id: number): boolean {
  if (expression.kind === "variable") return expression.variable.id === id;
  if (expression.kind === "conditional") return demands(expression.test, id);
  return expressionParts(expression).some((part) => demands(part, id));
}

function operandsOf(next: Step | Computation): readonly Expression[] {
  if (next.kind === "rec") return [];
  if (next.kind === "unpack") return [next.value];
  return computationOperands("computation" in next ? next.computation : next);
}

export function moveTemporaries({ steps, result }: Block, { counts, moved }: Printing): void {
  let chain = 0;
  for (const [index, step] of steps.entries()) {
    const moves =
      step.kind === "let" &&
      step.variable.text === "" &&
      counts.get(step.variable.id) === 1 &&
      (step.computation.kind === "call" || step.computation.kind === "primitive") &&
      chain < LONGEST_CHAIN &&
      operandsOf(steps[index + 1] ?? result).some((operand) => demands(operand, step.variable.id));
    if (moves) moved.set(step.variable.id, step.computation);
    chain = moves ? chain + 1 : 0;
  }
}
