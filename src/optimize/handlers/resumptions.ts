// effect (Ask x) k -> k (x + 1)  ⟶  a "tail" clause, x + 1        effect (Stop x) k -> x  ⟶  a "never" clause
//
// Neither needs its continuation captured, even where the handler stays.
import { nth } from "../../invariant.ts";
import { give, neverReturns } from "../../ir/build.ts";
import type { Signature } from "../../ir/declaration.ts";
import type { Variable } from "../../ir/name.ts";
import { isBuiltin } from "../../ir/plain-type.ts";
import type { Block, Case, Clause } from "../../ir/term.ts";
import { visitBlock } from "../../ir/traverse.ts";

export function countUses(variable: Variable, block: Block): number {
  let count = 0;
  visitBlock(block, {
    value(value) {
      if (value.kind === "variable" && value.variable.id === variable.id) count++;
    },
  });
  return count;
}

/** The block with each last call of `resume` replaced by its argument, or null if it can end in another way. */
function answering(block: Block, resume: Variable, signature: Signature): Block | null {
  const { steps, result } = block;
  if (neverReturns(result)) return block;
  if (result.kind === "apply" && result.callee.kind === "variable" && result.callee.variable.id === resume.id) {
    // `perform Op; k ()` ends in the operation itself, which the runtimes pass on without a frame.
    const last = steps.at(-1);
    const answer = nth(result.args, 0);
    const isUnit = answer.kind === "constant" && answer.constant.kind === "unit";
    if (isUnit && last?.kind === "let" && last.computation.kind === "perform") {
      const gives = signature.operation(last.computation.operation).result;
      if (isBuiltin(gives, "unit")) return { steps: steps.slice(0, -1), result: last.computation };
    }
    return { steps, result: give(answer) };
  }
  if (result.kind !== "match") return null;
  const cases: Case[] = [];
  for (const { pattern, body } of result.cases) {
    const answered = answering(body, resume, signature);
    if (!answered) return null;
    cases.push({ pattern, body: answered });
  }
  return { steps, result: { ...result, cases } };
}

export function classifyClause(clause: Clause, signature: Signature): Clause {
  const { resume, body } = clause;
  if (typeof resume === "string") return clause;
  if (countUses(resume, body) === 0) return { ...clause, resume: "never" };
  const answered = answering(body, resume, signature);
  return answered && countUses(resume, answered) === 0 ? { ...clause, resume: "tail", body: answered } : clause;
}
