// let x = (if p then y else 0) in x + count rest  ⟶  if p then y + count rest else count rest
//
// A search that adds or appends the results of its choices mostly adds nothing. On that path the call becomes a tail
// call, and so the search a loop.
import { nth } from "../../invariant.ts";
import { give, run, splice } from "../../ir/build.ts";
import { countUses } from "../../ir/clauses.ts";
import { freshCloner } from "../../ir/clone.ts";
import { LIBRARY, type Variable } from "../../ir/name.ts";
import type { Block, Case, Computation, Definition, Step, Value } from "../../ir/term.ts";
import { mapBlock, mapComputation, mapDefinition, rewriter, sizeOf } from "../../ir/traverse.ts";
import { type Optimizer, SMALL, spend } from "../optimizer.ts";
import { dropRemainders } from "./remainders.ts";

type Monoid = "+" | "@";

function neutralOf({ body: { result } }: Case): Monoid | null {
  const value = result.kind === "return" ? result.value : null;
  if (value?.kind === "list") return value.items.length === 0 ? "@" : null;
  return value?.kind === "constant" && value.constant.kind === "int" && value.constant.value === 0n ? "+" : null;
}

/** The step's match, if it has two cases of which one gives 0 or []. */
export function neutralChoice(step: Step): Extract<Computation, { readonly kind: "match" }> | null {
  const choice = step.kind === "let" && step.computation.kind === "match" ? step.computation : null;
  return choice?.cases.length === 2 && choice.cases.some(neutralOf) ? choice : null;
}

/** What the computation joins to the variable, if that is what it does. */
function partnerOf(computation: Computation, { id }: Variable, monoid: Monoid): Value | null {
  const name = computation.kind === "apply" && computation.callee.kind === "global" ? computation.callee.name : null;
  const joins =
    computation.kind === "primitive"
      ? computation.primitive === monoid
      : name?.module === LIBRARY && name.text === monoid;
  if (!joins || !("args" in computation) || computation.args.length !== 2) return null;
  const own = computation.args.findIndex((arg) => arg.kind === "variable" && arg.variable.id === id);
  return own < 0 ? null : nth(computation.args, 1 - own);
}

/** `rest` for when the variable is neutral, or null unless its one use joins it to the result of a local call. */
function without(variable: Variable, monoid: Monoid, rest: Block): Block | null {
  const called = new Set<number>();
  for (const step of rest.steps) {
    if (step.kind === "let" && step.computation.kind === "apply" && step.computation.callee.kind === "variable")
      called.add(step.variable.id);
  }
  const go = rewriter({
    computation(old) {
      const partner = partnerOf(old, variable, monoid);
      return partner?.kind === "variable" && called.has(partner.variable.id) ? give(partner) : mapComputation(old, go);
    },
  });
  const shorter = go.block(rest);
  return countUses(variable, rest) === 1 && countUses(variable, shorter) === 0 ? shorter : null;
}

function split({ steps, result }: Block, optimizer: Optimizer): Block | null {
  const index = steps.findLastIndex(neutralChoice);
  const step = steps[index];
  const choice = step && neutralChoice(step);
  if (!choice || step.kind !== "let" || steps.length - index > SMALL) return null;
  const rest = { steps: steps.slice(index + 1), result };
  const position = choice.cases.findIndex(neutralOf);
  const monoid = neutralOf(nth(choice.cases, position));
  const shorter = monoid && sizeOf(rest) <= SMALL && without(step.variable, monoid, rest);
  if (!shorter || !spend(optimizer, sizeOf(rest))) return null;
  const cases = choice.cases.map(({ pattern, body }, at): Case => {
    const before = at === position ? [...body.steps] : [...body.steps, run(step.variable, body.result)];
    const last = splice(at === position ? freshCloner(optimizer.fresh).block(shorter) : rest, before);
    return { pattern, body: { steps: before, result: last } };
  });
  return { steps: steps.slice(0, index), result: { ...choice, cases } };
}

export function skipNeutralCases(definition: Definition, optimizer: Optimizer): Definition {
  let found = false;
  const go = rewriter({
    block(old) {
      const block = mapBlock(old, go);
      const replacement = split(block, optimizer);
      found ||= replacement !== null;
      return replacement ?? block;
    },
  });
  const rewritten = mapDefinition(definition, go);
  optimizer.changed ||= found;
  return found ? dropRemainders(rewritten) : definition;
}
