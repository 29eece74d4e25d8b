// (handle c with effect Get k -> fun s -> k s s | effect (Put t) k -> fun _ -> k () t | x -> fun _ -> x) 0
//   ⟶  let s = cell 0 in handle c with effect Get k -> k !s | effect (Put t) k -> s := t; k () | x -> x
//
// The clauses then resume last, so a recursion under the handler needs no continuations. It is right only while no
// continuation that holds the cell is resumed twice, or later: the caller sees to that.
import type { Span } from "../../diagnostics/span.ts";
import { nth } from "../../invariant.ts";
import { call, calleeId, type Fresh, give, neverReturns, run, use } from "../../ir/build.ts";
import { countUses } from "../../ir/clauses.ts";
import type { Variable } from "../../ir/name.ts";
import type { Primitive } from "../../ir/primitive.ts";
import type { Block, Case, Clause, Computation, Handle, Value } from "../../ir/term.ts";
import type { Applied } from "../analysis/applied-at-once.ts";

export function cellPrimitive(primitive: Primitive, args: readonly Value[], at: Span): Computation {
  return { kind: "primitive", at, primitive, args };
}

/** The handler with its state in `cell`, or null if it is no state handler. Its result must be applied at once. */
export function withCell(handle: Handle, cell: Variable, applied: Applied, fresh: Fresh): Handle | null {
  const { at } = handle;
  const read = (): Computation => cellPrimitive("read_cell", [use(cell, at)], at);

  function appliedToState({ steps, result }: Block): Block {
    const [made, state] = [fresh(), fresh()];
    return {
      steps: [run(state, read()), ...steps, run(made, result)],
      result: call(use(made, at), [use(state, at)], at),
    };
  }

  /** Turns each last `k answer state` into a write and the answer. */
  function answering(block: Block, resume: Variable): Block | null {
    const { steps, result } = block;
    if (neverReturns(result)) return block;
    if (result.kind === "match") {
      const cases: Case[] = [];
      for (const { pattern, body } of result.cases) {
        const answered = answering(body, resume);
        if (!answered) return null;
        cases.push({ pattern, body: answered });
      }
      return { steps, result: { ...result, cases } };
    }
    const step = steps.find((each) => each.kind === "let" && applied.get(each.computation)?.id === calleeId(result));
    if (result.kind !== "apply" || result.args.length !== 1 || step?.kind !== "let") return null;
    if (step.computation.kind !== "apply" || calleeId(step.computation) !== resume.id) return null;
    const write = cellPrimitive("write_cell", [use(cell, at), nth(result.args, 0)], at);
    return {
      steps: [...steps.filter((each) => each !== step), run(fresh(), write)],
      result: give(nth(step.computation.args, 0)),
    };
  }

  const clauses: Clause[] = [];
  for (const clause of handle.clauses) {
    const { resume, body } = clause;
    if (resume === "tail") clauses.push(clause);
    else if (resume === "never") clauses.push({ ...clause, body: appliedToState(body) });
    else {
      const given = body.result.kind === "return" ? body.result.value : null;
      if (given?.kind !== "lambda" || given.handler || given.parameters.length !== 1) return null;
      const answered = answering(given.body, resume);
      if (!answered) return null;
      const steps = [...body.steps, run(nth(given.parameters, 0), read()), ...answered.steps];
      const whole = { steps, result: answered.result };
      if (countUses(resume, whole) > 0) return null;
      clauses.push({ ...clause, resume: "tail", body: whole });
    }
  }
  const isState = handle.clauses.some(({ resume }) => typeof resume !== "string");
  return isState ? { ...handle, clauses, returned: appliedToState(handle.returned) } : null;
}
