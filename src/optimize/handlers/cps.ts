// handle (let x = f 1 in x + 1) with effect Flip k -> k true @ k false | y -> [y]
//   ⟶  let flip _ k = k true @ k false in let f n k = … flip () k … in f 1 (fun x -> [x + 1])
//
// The functions that an operation passes through, and no others, take their continuation as a parameter. The clauses
// become functions. Inlining and specialisation then remove the continuations that are known.

import { present } from "../../invariant.ts";
import { call, define, lambda, neverReturns, run, use } from "../../ir/build.ts";
import type { Variable } from "../../ir/name.ts";
import type { Block, Computation, Handle, Lambda, Step } from "../../ir/term.ts";
import { mapComputation, mapLambda, mapStep, rewriter } from "../../ir/traverse.ts";
import { threshold } from "../../threshold.ts";
import type { Optimizer } from "../optimizer.ts";
import { type ClauseFunction, clauseFunction } from "./clause-functions.ts";
import { defineTailClauses } from "./direct.ts";
import type { Reach } from "./reach.ts";

/** Each operation in a row puts the rest one function deeper, and depth is what later passes cannot have much of. */
const DEEPEST = threshold(250, 4);

/** Null when the result would be nested too deeply. */
export function handleByContinuations(handle: Handle, body: Block, reach: Reach, optimizer: Optimizer): Block | null {
  const { fresh } = optimizer;
  const steps: Step[] = [];
  const answers = defineTailClauses(handle, steps, optimizer);
  const clauses = new Map<string, { readonly callee: ClauseFunction; readonly resumes: boolean }>();
  for (const clause of handle.clauses) {
    if (clause.resume === "tail") continue;
    const callee = clauseFunction(clause, handle.at, steps, optimizer);
    clauses.set(clause.operation.key, { callee, resumes: clause.resume !== "never" });
  }
  const passing = reach.through(({ resume }) => resume !== "tail");
  let live = true;
  let depth = 0;
  let tooDeep = false;

  const captured = new Map<Computation, boolean>();
  function captures(computation: Computation): boolean {
    if (computation.kind === "apply") return passing.has(reach.flow.of(computation.callee));
    if (computation.kind === "perform" || computation.kind === "abort") return clauses.has(computation.operation.key);
    if (computation.kind !== "match") return false;
    let found = captured.get(computation);
    if (found !== undefined) return found;
    found = false;
    for (const { body } of computation.cases) {
      for (const step of body.steps) found ||= step.kind === "let" && captures(step.computation);
      found ||= captures(body.result);
    }
    captured.set(computation, found);
    return found;
  }

  /** Gives the computation's result to `next`. */
  function pass(computation: Computation, next: Variable, before: Step[]): Computation {
    const { at } = computation;
    if (!captures(computation)) {
      const direct = go.computation(computation, before);
      if (neverReturns(direct)) return direct;
      const result = fresh();
      before.push(run(result, direct));
      return call(use(next, at), [use(result, at)], at);
    }
    if (computation.kind === "match") {
      const cases = computation.cases.map(({ pattern, body }) => ({ pattern, body: passBlock(body, 0, next) }));
      return { ...computation, scrutinee: go.value(computation.scrutinee), cases };
    }
    const direct = mapComputation(computation, go);
    if (direct.kind === "apply") return { ...direct, args: [...direct.args, use(next, at)] };
    if (direct.kind !== "perform" && direct.kind !== "abort") return direct;
    const { callee, resumes } = present(clauses.get(direct.operation.key), "clause");
    return call(callee(at), resumes ? [direct.argument, use(next, at)] : [direct.argument], at);
  }

  function passBlock(block: Block, from: number, next: Variable): Block {
    const before: Step[] = [];
    for (let index = from; index < block.steps.length && !tooDeep; index++) {
      const step = present(block.steps[index], "step");
      if (step.kind === "let" && captures(step.computation)) {
        const rest = fresh("k");
        tooDeep = ++depth > DEEPEST;
        before.push(define(rest, lambda([step.variable], passBlock(block, index + 1, next), step.computation.at)));
        depth--;
        return { steps: before, result: pass(step.computation, rest, before) };
      }
      before.push(mapStep(step, go, before));
    }
    return { steps: before, result: pass(block.result, next, before) };
  }

  const go = rewriter({
    lambda(inner): Lambda {
      const outer = live;
      const functions = reach.flow.of(inner);
      live = reach.live.has(functions);
      const next = passing.has(functions) && fresh("k");
      const rewritten = next
        ? { ...inner, parameters: [...inner.parameters, next], body: passBlock(inner.body, 0, next) }
        : mapLambda(inner, go);
      live = outer;
      return rewritten;
    },
    computation(old) {
      const computation = mapComputation(old, go);
      const answer = live && computation.kind === "perform" && answers.get(computation.operation.key);
      return answer ? call(answer(old.at), [computation.argument], old.at) : computation;
    },
  });

  const returned = fresh("k");
  steps.push(define(returned, lambda([handle.parameter], handle.returned, handle.at)));
  const passed = passBlock(body, 0, returned);
  return tooDeep ? null : { steps: [...steps, ...passed.steps], result: passed.result };
}
