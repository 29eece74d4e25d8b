// Which computations may be dropped or moved: those that perform nothing, cannot fail, and end.

import { boundLambda, isAtom } from "../../ir/build.ts";
import type { Variable } from "../../ir/name.ts";
import { type Pattern, patternVariables } from "../../ir/pattern.ts";
import { comparesValues, PRIMITIVES } from "../../ir/primitive.ts";
import type { Binding, Block, Computation, Value } from "../../ir/term.ts";
import { visitBlock } from "../../ir/traverse.ts";
import type { OptimizeEnvironment } from "../optimizer.ts";

export interface Knowledge {
  readonly environment: OptimizeEnvironment;
  /** Local functions that are total. */
  readonly total: Set<number>;
  /** Whether a variable's type holds no function, so that comparing it cannot fail. */
  readonly comparable: (variable: Variable) => boolean;
}

export function basicKnowledge(environment: OptimizeEnvironment): Knowledge {
  return { environment, total: new Set(), comparable: () => false };
}

export function isNonZero(value: Value | undefined): boolean {
  return value?.kind === "constant" && value.constant.kind === "int" && value.constant.value !== 0n;
}

/** A comparison ends at once on a side that is a constant, and otherwise fails only if its type holds a function. */
function isComparable(sides: readonly Value[], knowledge: Knowledge): boolean {
  if (sides.some((side) => side.kind !== "variable" && side.kind !== "global" && isAtom(side))) return true;
  return sides.some((side) => side.kind === "variable" && knowledge.comparable(side.variable));
}

export function isTotal(computation: Computation, knowledge: Knowledge): boolean {
  switch (computation.kind) {
    case "return":
      return true;
    case "primitive": {
      const { primitive, args } = computation;
      if (primitive === "/" || primitive === "mod") return isNonZero(args[1]);
      if (comparesValues(primitive)) return isComparable(args, knowledge);
      return PRIMITIVES[primitive].behaviour === "total";
    }
    case "apply": {
      const { callee } = computation;
      if (callee.kind === "global") return knowledge.environment.facts(callee.name).total;
      return callee.kind === "variable" && knowledge.total.has(callee.variable.id);
    }
    case "match":
      for (const { body } of computation.cases) if (!isTotalBlock(body, knowledge)) return false;
      return true;
    case "perform":
    case "abort":
    case "handle":
    case "check":
    case "fail":
      return false;
  }
}

function isTotalBlock(block: Block, knowledge: Knowledge): boolean {
  for (const step of block.steps) {
    if (step.kind === "rec") learn(step.bindings, knowledge);
    if (step.kind !== "let") continue;
    const lambda = boundLambda(step);
    if (lambda) learn([{ variable: step.variable, lambda }], knowledge);
    else if (!isTotal(step.computation, knowledge)) return false;
  }
  return isTotal(block.result, knowledge);
}

/** Records a function if it is total. Recursion must be structural, and mutual recursion is not tried. */
export function learn(bindings: readonly Binding[], knowledge: Knowledge): boolean {
  const [binding] = bindings;
  if (!binding || bindings.length > 1) return false;
  const { id } = binding.variable;
  knowledge.total.add(id);
  if (isTotalBlock(binding.lambda.body, knowledge) && descends(binding)) return true;
  knowledge.total.delete(id);
  return false;
}

/** Whether there is a parameter of which every recursive call passes a proper part. */
function descends({ variable, lambda }: Binding): boolean {
  const partOf = new Map<number, number>();
  let candidates = lambda.parameters.map((_, index) => index);
  const takeApart = (value: Value, pattern: Pattern): void => {
    if (value.kind === "tuple" && pattern.kind === "tuple") {
      for (const [index, item] of value.items.entries()) takeApart(item, pattern.items[index] ?? pattern);
    } else if (value.kind === "variable" && pattern.kind !== "variable" && pattern.kind !== "alias") {
      const whole = partOf.get(value.variable.id) ?? value.variable.id;
      for (const part of patternVariables(pattern)) partOf.set(part.id, whole);
    }
  };
  visitBlock(lambda.body, {
    step(step) {
      if (step.kind === "unpack") takeApart(step.value, step.pattern);
    },
    computation(computation) {
      if (computation.kind === "match")
        for (const each of computation.cases) takeApart(computation.scrutinee, each.pattern);
      if (computation.kind !== "apply" || computation.callee.kind !== "variable") return;
      if (computation.callee.variable.id !== variable.id) return;
      candidates = candidates.filter((index) => {
        const arg = computation.args[index];
        return arg?.kind === "variable" && partOf.get(arg.variable.id) === lambda.parameters[index]?.id;
      });
    },
  });
  return candidates.length > 0;
}
