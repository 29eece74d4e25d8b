// effect (Ask x) k -> k (x + 1)  ⟶  a "tail" clause, x + 1        effect (Stop x) k -> x  ⟶  a "never" clause
//
// Both are part of a program's meaning: clean-ups run before a clause that does not mention its continuation, and one
// that resumes last belongs to the task that asked. So they are read off the source, before any rewriting.
import { nth } from "../invariant.ts";
import {
  bindingsOf,
  call,
  calleeId,
  define,
  type Fresh,
  give,
  lambda,
  neverReturns,
  only,
  unit,
  use,
} from "./build.ts";
import { isAbortive, type Signature } from "./declaration.ts";
import { LIBRARY, type Name, type Variable } from "./name.ts";
import type { Block, Clause, Computation, Lambda, Step } from "./term.ts";
import { mapBlock, mapComputation, rewriter, visitBlock } from "./traverse.ts";

export interface ClauseEnvironment extends Signature {
  /** Whether the top-level function gives no result once it has so many arguments. */
  diverges(name: Name, count: number): boolean;
}

function countUsesOf(ids: ReadonlySet<number>, block: Block): number {
  let count = 0;
  visitBlock(block, {
    value(value) {
      if (value.kind === "variable" && ids.has(value.variable.id)) count++;
    },
  });
  return count;
}

export function countUses({ id }: Variable, block: Block): number {
  return countUsesOf(new Set([id]), block);
}

function isContinue(computation: Computation, resumes: ReadonlySet<number>): boolean {
  if (computation.kind !== "apply" || computation.callee.kind !== "global") return false;
  const { module, text } = computation.callee.name;
  const [argument] = computation.args;
  return (
    module === LIBRARY && text === "continue" && argument?.kind === "variable" && resumes.has(argument.variable.id)
  );
}

function givesNoResult({ steps, result }: Block, environment: ClauseEnvironment): boolean {
  let applied: Computation | undefined = result;
  for (let count = 1; applied?.kind === "apply"; count++) {
    if (applied.callee.kind === "global") return environment.diverges(applied.callee.name, count);
    const id: number = calleeId(applied);
    const made = steps.findLast((step) => step.kind === "let" && step.variable.id === id);
    applied = made?.kind === "let" ? made.computation : undefined;
  }
  return neverReturns(result);
}

/**
 * The block with each last call of `resume` replaced by its argument, or null if it can end in another way or has
 * another use for `resume`. The way there may lead through local functions that are only called last, as guards do.
 */
export function answering(body: Block, resume: Variable, environment: ClauseEnvironment): Block | null {
  const resumes = new Set([resume.id]);
  const functions = new Map<number, Lambda>();
  const entered = new Set<number>();
  let uses = 0;
  const pending = [body];
  for (let block = pending.pop(); block; block = pending.pop()) {
    for (const step of block.steps) {
      for (const { variable, lambda } of bindingsOf(step)) functions.set(variable.id, lambda);
      if (step.kind !== "let" || !isContinue(step.computation, resumes)) continue;
      resumes.add(step.variable.id);
      uses++;
    }
    const { result } = block;
    const id = calleeId(result);
    const local = functions.get(id);
    if (resumes.has(id) || local) uses++;
    else if (result.kind === "match") for (const each of result.cases) pending.push(each.body);
    else if (!givesNoResult(block, environment)) return null;
    if (local && !entered.has(id)) pending.push(local.body);
    if (local) entered.add(id);
  }
  if (countUsesOf(new Set([...resumes, ...entered]), body) !== uses) return null;
  const go = rewriter({
    block: ({ steps, result }) =>
      mapBlock({ steps: steps.filter((step) => step.kind !== "let" || !resumes.has(step.variable.id)), result }, go),
    computation: (old) =>
      old.kind === "apply" && resumes.has(calleeId(old)) ? give(go.value(nth(old.args, 0))) : mapComputation(old, go),
  });
  return go.block(body);
}

/** The variable that the block's first step binds to the discarder of its clause's continuation. */
export function discarderOf({ steps: [first] }: Block): Variable | null {
  return first?.kind === "let" && first.computation.kind === "primitive" && first.computation.primitive === "discarder"
    ? first.variable
    : null;
}

/** For a continuation that is known to hold no clean-up. */
export function withoutDiscarder(body: Block, fresh: Fresh): Block {
  const drop = discarderOf(body);
  if (!drop) return body;
  const rest = { ...body, steps: body.steps.slice(1) };
  if (countUses(drop, rest) === 0) return rest;
  const { at } = body.result;
  const thunk = fresh();
  return {
    ...rest,
    steps: [define(drop, lambda([thunk], only(call(use(thunk, at), [unit(at)], at)), at)), ...rest.steps],
  };
}

/**
 * Desugaring starts each of several cases that does not mention the continuation with `let _ = drop`. The case becomes
 * a thunk for `drop` if `waits` says so, and otherwise only loses that mark.
 */
function resolveMarks(body: Block, waits: (marked: Block) => boolean): Block {
  const drop = discarderOf(body);
  if (!drop) return body;
  const isMark = (step: Step): boolean =>
    step.kind === "let" &&
    step.computation.kind === "return" &&
    step.computation.value.kind === "variable" &&
    step.computation.value.variable.id === drop.id;
  const go = rewriter({
    block(old) {
      const { steps, result } = mapBlock(old, go);
      const index = steps.findIndex(isMark);
      const mark = steps[index];
      if (mark?.kind !== "let") return { steps, result };
      const rest = { steps: steps.slice(index + 1), result };
      if (!waits(rest)) return { steps: steps.toSpliced(index, 1), result };
      const { at } = result;
      const thunk = lambda([mark.variable], rest, at);
      return { steps: steps.slice(0, index), result: call(use(drop, at), [thunk], at) };
    },
  });
  const resolved = go.block(body);
  return countUses(drop, resolved) > 0 ? resolved : { ...resolved, steps: resolved.steps.slice(1) };
}

/** For a term whose variables are still the source's: these ids are far from any that it has. */
export function madeUpVariables(): Fresh {
  let last = -(2 ** 29);
  return (text = "") => ({ id: --last, text });
}

/** Reads a clause as desugaring made it. */
export function classify(clause: Clause, environment: ClauseEnvironment, fresh: Fresh): Clause {
  const { resume } = clause;
  if (typeof resume === "string") return clause;
  const unmarked = resolveMarks(clause.body, () => false);
  if (countUses(resume, unmarked) === 0) return { ...clause, resume: "never", body: unmarked };
  if (isAbortive(environment.operation(clause.operation))) {
    // The clause mentions its continuation, though nothing can be passed to it.
    const { at } = unmarked.result;
    const nothing = fresh();
    const absurd = lambda([nothing], only({ kind: "match", at, scrutinee: use(nothing, at), cases: [] }), at);
    const { steps, result } = withoutDiscarder(unmarked, fresh);
    return { ...clause, resume: "never", body: { steps: [define(resume, absurd), ...steps], result } };
  }
  // A case that does nothing but abort runs the clean-ups anyway.
  const isQuiet = (step: Step): boolean =>
    step.kind !== "let" || ["return", "primitive"].includes(step.computation.kind);
  const body = resolveMarks(clause.body, (rest) => !(rest.steps.every(isQuiet) && givesNoResult(rest, environment)));
  const answered = answering(body, resume, environment);
  return answered ? { ...clause, resume: "tail", body: answered } : { ...clause, body };
}
