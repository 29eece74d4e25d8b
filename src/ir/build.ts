// Making terms.
import type { Span } from "../diagnostics/span.ts";
import type { Variable } from "./name.ts";
import type { Binding, Block, Computation, Lambda, Step, Value } from "./term.ts";

export type Fresh = (text?: string) => Variable;

export function freshVariables(): Fresh {
  let next = 0;
  return (text = "") => ({ id: next++, text });
}

export function use(variable: Variable, at: Span): Value {
  return { kind: "variable", at, variable };
}

export function unit(at: Span): Value {
  return { kind: "constant", at, constant: { kind: "unit" } };
}

export function give(value: Value): Computation {
  return { kind: "return", at: value.at, value };
}

export function call(callee: Value, args: readonly Value[], at: Span, handler = false): Computation {
  return { kind: "apply", at, callee, args, handler };
}

export function lambda(parameters: readonly Variable[], body: Block, at: Span): Lambda {
  return { kind: "lambda", at, parameters, body, handler: false };
}

export function only(result: Computation): Block {
  return { steps: [], result };
}

export function run(variable: Variable, computation: Computation): Step {
  return { kind: "let", variable, computation };
}

export function define(variable: Variable, value: Value): Step {
  return run(variable, give(value));
}

/** Adds a block's steps to `steps`, and gives its result. Variables are unique, so nothing is captured. */
export function splice(block: Block, steps: Step[]): Computation {
  for (const step of block.steps) steps.push(step);
  return block.result;
}

/** Costs nothing to repeat. */
export function isAtom(value: Value): boolean {
  switch (value.kind) {
    case "variable":
    case "global":
      return true;
    case "constant":
      return value.constant.kind !== "string" || value.constant.bytes.length <= 40;
    case "list":
      return value.items.length === 0;
    case "construct":
      return value.argument === null;
    case "lambda":
    case "tuple":
    case "record":
      return false;
  }
}

/** The function that a step names, if it is `let f = fun ...`. */
export function boundLambda(step: Step): Lambda | null {
  if (step.kind !== "let" || step.computation.kind !== "return") return null;
  return step.computation.value.kind === "lambda" ? step.computation.value : null;
}

/** Gives no result, so it has every type and nothing after it runs. */
export function neverReturns(computation: Computation): boolean {
  const { kind } = computation;
  return kind === "abort" || kind === "fail" || (kind === "match" && computation.cases.length === 0);
}

/** The id of the variable that a computation calls, or -1. */
export function calleeId(computation: Computation): number {
  return computation.kind === "apply" && computation.callee.kind === "variable" ? computation.callee.variable.id : -1;
}

/** The functions that a step names. */
export function bindingsOf(step: Step): readonly Binding[] {
  if (step.kind !== "let") return step.kind === "rec" ? step.bindings : [];
  const named = boundLambda(step);
  return named ? [{ variable: step.variable, lambda: named }] : [];
}
