// ocamlopt takes quadratic time, or runs out of stack, on a function of thousands of steps. A long block is
// therefore cut into parts, each a function that gives the variables which later parts need, as a tree of pairs.

import { nth } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import { patternVariables } from "../../ir/pattern.ts";
import type { Block, Step } from "../../lower/form.ts";
import { threshold } from "../../threshold.ts";
import type { Printing } from "./printing.ts";
import { apply, atom, lambda, type Term, tuple } from "./term.ts";
import { usageOf, usageOfSteps } from "./usage.ts";

const LONGEST_WHOLE = threshold(300, 4);
export const PART_LENGTH = threshold(48, 2);

export interface Part {
  readonly steps: readonly Step[];
  readonly needed: readonly Variable[];
}

export function apart(body: Term): Term {
  return apply("Eff_primitive.apart", [lambda(["()"], body)]);
}

export function isLong({ steps }: Block): boolean {
  return steps.length > LONGEST_WHOLE;
}

function boundBy(step: Step): readonly Variable[] {
  if (step.kind === "unpack") return patternVariables(step.pattern);
  return step.kind === "rec" ? step.bindings.map(({ variable }) => variable) : [step.variable];
}

/** None for a block of ordinary length. A moved temporary stays with the step that takes it in. */
export function cutBlock(block: Block, { moved }: Printing): Part[] {
  if (!isLong(block)) return [];
  const { steps, result } = block;
  const length = Math.max(PART_LENGTH, Math.sqrt(steps.length) / 2);
  const runs: Step[][] = [];
  let run: Step[] = [];
  // The last step may be a tail call, which a part would not keep.
  for (const step of steps.slice(0, -1)) {
    run.push(step);
    if (run.length < length || (step.kind === "let" && moved.has(step.variable.id))) continue;
    runs.push(run);
    run = [];
  }
  const later = new Set(usageOf({ steps: [...run, ...steps.slice(-1)], result }).counts.keys());
  const parts = runs.reverse().map((own): Part => {
    const needed = own.flatMap(boundBy).filter(({ id }) => later.has(id));
    for (const id of usageOfSteps(own).counts.keys()) later.add(id);
    return { steps: own, needed };
  });
  return parts.reverse();
}

export function pairs(items: readonly Term[]): Term {
  if (items.length <= 1) return items[0] ?? atom("()");
  const half = items.length >> 1;
  return tuple([pairs(items.slice(0, half)), pairs(items.slice(half))]);
}

/** How to read each of `count` items from their `pairs`. */
function projections(whole: Term, count: number): Term[] {
  if (count <= 1) return count === 1 ? [whole] : [];
  const half = count >> 1;
  return [...projections(apply("fst", [whole]), half), ...projections(apply("snd", [whole]), count - half)];
}

export function redirect(needed: readonly Variable[], whole: Term, { variables }: Printing): void {
  const terms = projections(whole, needed.length);
  for (const [index, { id }] of needed.entries()) variables.set(id, nth(terms, index));
}
