// effect (Ask x) k -> reply k x  ⟶  a "tail" clause, once `reply` has been inlined
//
// What the source says of a clause is read in `ir/clauses.ts`. Simplifying can show more, but a handler that stays may
// use that only where no clean-up or task could tell.
import type { Fresh } from "../../ir/build.ts";
import { answering, countUses, withoutDiscarder } from "../../ir/clauses.ts";
import type { Signature } from "../../ir/declaration.ts";
import { isBuiltin } from "../../ir/plain-type.ts";
import type { Block, Clause } from "../../ir/term.ts";
import type { OptimizeEnvironment } from "../optimizer.ts";
import { clauseEnvironment } from "../rewrites/aborts.ts";

/** An answer `perform Op; ()` ends in the operation itself, which the runtimes pass on without a frame. */
function forwarding(block: Block, signature: Signature): Block {
  const { steps, result } = block;
  if (result.kind === "match") {
    const cases = result.cases.map(({ pattern, body }) => ({ pattern, body: forwarding(body, signature) }));
    return { steps, result: { ...result, cases } };
  }
  const last = steps.at(-1);
  const isUnit = result.kind === "return" && result.value.kind === "constant" && result.value.constant.kind === "unit";
  if (!isUnit || last?.kind !== "let" || last.computation.kind !== "perform") return block;
  const gives = signature.operation(last.computation.operation).result;
  return isBuiltin(gives, "unit") ? { steps: steps.slice(0, -1), result: last.computation } : block;
}

/** For a handler that may stay. `mayWait` says whether a clause can sleep or wait, which a task would notice. */
export function sharpen(clause: Clause, environment: OptimizeEnvironment, mayWait: (body: Block) => boolean): Clause {
  const { resume, body } = clause;
  if (resume === "never") return clause;
  const answered = resume === "tail" ? body : answering(body, resume, clauseEnvironment(environment));
  if (!answered || (resume !== "tail" && mayWait(answered))) return clause;
  return { ...clause, resume: "tail", body: forwarding(answered, environment) };
}

/** For a handler that is removed, whose operations are then known to pass through no `protect` and no task. */
export function forRemoval(clause: Clause, environment: OptimizeEnvironment, fresh: Fresh): Clause {
  if (typeof clause.resume === "string") return clause;
  const body = withoutDiscarder(clause.body, fresh);
  if (countUses(clause.resume, body) === 0) return { ...clause, resume: "never", body };
  return sharpen({ ...clause, body }, environment, () => false);
}
