// When a copy of a function should replace a call to it. One that is called once is moved instead: see `shrink.ts`.

import { freshCloner } from "../../ir/clone.ts";
import type { Name } from "../../ir/name.ts";
import type { Lambda, Value } from "../../ir/term.ts";
import { sizeOf, someComputation } from "../../ir/traverse.ts";
import { copyGlobal, type GlobalUse, LARGE, MEDIUM, type Optimizer, SMALL, spend } from "../optimizer.ts";

export function makesFunction({ body: { result } }: Lambda): boolean {
  return result.kind === "return" && result.value.kind === "lambda";
}

export function handles({ body }: Lambda): boolean {
  return someComputation(body, ({ kind }) => kind === "handle");
}

export interface LocalFunction {
  readonly lambda: Lambda;
  size?: number;
}

/** The index of the boolean parameter that the function does nothing but branch on, or -1. */
export function branchingParameter({ parameters, body: { steps, result } }: Lambda): number {
  if (steps.length > 0 || result.kind !== "match" || result.scrutinee.kind !== "variable") return -1;
  const { id } = result.scrutinee.variable;
  const pattern = result.cases[0]?.pattern;
  return pattern?.kind === "constant" && pattern.constant.kind === "bool"
    ? parameters.findIndex((each) => each.id === id)
    : -1;
}

/**
 * Past the small ones, a copy pays when it lets a function result meet its call, or when an argument `tells`: it is
 * a known function, or picks a branch.
 */
export function copyLocal(local: LocalFunction, tells: boolean, optimizer: Optimizer): Lambda | null {
  local.size ??= sizeOf(local.lambda.body);
  const meets = tells || makesFunction(local.lambda);
  const limit = !meets ? SMALL : local.size > MEDIUM && handles(local.lambda) ? LARGE : MEDIUM;
  if (local.size > limit || !spend(optimizer, local.size)) return null;
  return freshCloner(optimizer.fresh).lambda(local.lambda);
}

export function copyTopLevel(callee: GlobalUse, givenFunction: boolean, optimizer: Optimizer): Lambda | null {
  const facts = optimizer.environment.facts(callee.name);
  const affordable = facts.size === "medium" || (facts.size === "large" && facts.handles);
  const pays = facts.size === "small" || (affordable && (givenFunction || facts.makesFunction));
  if (facts.kind !== "function" || !pays || optimizer.fuel <= SMALL) return null;
  const lambda = copyGlobal(callee, optimizer)?.entry.lambda;
  return lambda && spend(optimizer, sizeOf(lambda.body)) ? lambda : null;
}

/** The constant, or the other name, that a top-level name stands for. */
export function topLevelAtom(name: Name, optimizer: Optimizer): Value | null {
  if (optimizer.environment.facts(name).kind !== "atom") return null;
  const unfolding = optimizer.environment.unfolding(name);
  return unfolding && "kind" in unfolding ? unfolding : null;
}

export function isTopLevelFunction(value: Value, optimizer: Optimizer): boolean {
  const kind = value.kind === "global" ? optimizer.environment.facts(value.name).kind : null;
  return kind === "function" || kind === "recursive";
}
