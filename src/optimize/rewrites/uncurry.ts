// let f = fun a -> fun (b, c) -> e in … f …  ⟶  let f = fun a b c -> e in … (fun a -> fun (b, c) -> f a b c) …
//
// The wrapper disappears wherever the function gets all its arguments. Only steps that do no work may stand between
// the merged functions, so a partial application still does exactly what it did.

import type { Span } from "../../diagnostics/span.ts";
import { nth } from "../../invariant.ts";
import { boundLambda, call, define, type Fresh, give, lambda, only, use } from "../../ir/build.ts";
import type { Variable } from "../../ir/name.ts";
import type { Pattern } from "../../ir/pattern.ts";
import type { Binding, Block, Definition, Lambda, Step, Value } from "../../ir/term.ts";
import { mapBlock, mapDefinition, mapValue, rewriter, visitDefinition } from "../../ir/traverse.ts";
import { threshold } from "../../threshold.ts";
import type { Layout, Optimizer } from "../optimizer.ts";

/** More arguments than this no longer fit in registers. */
const MOST_PARAMETERS = threshold(10, 3);

/** For each merged function, outermost first, the widths of its parameters. */
type Plan = readonly Layout[];

/** The curried function that calls `code`. */
function wrapper(code: Value, plan: Plan, fresh: Fresh): Value {
  const { at } = code;
  const steps: Step[] = [];
  const args: Value[] = [];
  const parameter = (width: number): Variable => {
    const whole = fresh();
    const pieces = width === 1 ? [whole] : Array.from({ length: width }, () => fresh());
    const items = pieces.map((variable): Pattern => ({ kind: "variable", at, variable }));
    if (width > 1) steps.push({ kind: "unpack", pattern: { kind: "tuple", at, items }, value: use(whole, at) });
    args.push(...pieces.map((piece) => use(piece, at)));
    return whole;
  };
  const groups = plan.map((widths) => widths.map(parameter));
  let made = lambda(nth(groups, groups.length - 1), { steps, result: call(code, args, at) }, at);
  for (const group of groups.slice(0, -1).reverse()) made = lambda(group, only(give(made)), at);
  return made;
}

/** Afterwards a top-level name means its code, which takes its arguments as its layout says. */
export function wrapGlobals(definition: Definition, { environment, fresh }: Optimizer): Definition {
  const go = rewriter({
    value(value) {
      const layout = value.kind === "global" && environment.facts(value.name).layout;
      if (!layout) return mapValue(value, go);
      return wrapper(
        value,
        layout.map((width) => [width]),
        fresh,
      );
    },
  });
  return mapDefinition(definition, go);
}

interface Usage {
  /** The width of a variable that is only ever taken apart as a tuple, and otherwise 1. */
  widthOf(variable: Variable): number;
  isUsed(variable: Variable): boolean;
  readonly hasLocalFunctions: boolean;
}

function usageIn(definition: Definition): Usage {
  let hasLocalFunctions = false;
  const own = definition.kind === "functions" ? definition.members : null;
  const widths = new Map<number, number>();
  const otherUses = new Map<number, number>();
  const count = (id: number, change: number): void => void otherUses.set(id, (otherUses.get(id) ?? 0) + change);
  const takenApart = (value: Value, patterns: readonly Pattern[]): void => {
    const [first] = patterns;
    if (value.kind !== "variable" || first?.kind !== "tuple") return;
    if (!patterns.every(({ kind }) => kind === "tuple" || kind === "wildcard")) return;
    widths.set(value.variable.id, first.items.length);
    count(value.variable.id, -1);
  };
  visitDefinition(definition, {
    value: (value) => value.kind === "variable" && count(value.variable.id, 1),
    step(step) {
      if (step.kind === "unpack") takenApart(step.value, [step.pattern]);
      else hasLocalFunctions ||= step.kind === "rec" ? step.bindings !== own : boundLambda(step) !== null;
    },
    computation(computation) {
      if (computation.kind !== "match" || computation.cases[0]?.pattern.kind !== "tuple") return;
      takenApart(
        computation.scrutinee,
        computation.cases.map(({ pattern }) => pattern),
      );
    },
  });
  return {
    widthOf: ({ id }) => (otherUses.get(id) === 0 ? (widths.get(id) ?? 1) : 1),
    isUsed: ({ id }) => otherUses.has(id),
    hasLocalFunctions,
  };
}

/** The function that a body gives without doing any work. */
function nextFunction({ steps, result }: Block, fresh: Fresh): Lambda | null {
  if (result.kind !== "return" || !steps.every((step) => step.kind !== "let" || boundLambda(step))) return null;
  const { value } = result;
  if (value.kind === "lambda") return value.handler ? null : value;
  if (value.kind !== "variable") return null;
  const named = steps
    .flatMap((step) => (step.kind === "rec" ? step.bindings : []))
    .find(({ variable }) => variable.id === value.variable.id)?.lambda;
  if (!named || named.handler) return null;
  const parameters = named.parameters.map(({ text }) => fresh(text));
  const args = parameters.map((parameter) => use(parameter, value.at));
  return lambda(parameters, only(call(value, args, value.at)), value.at);
}

function merged(
  outer: Lambda,
  widthOf: (variable: Variable) => number,
  fresh: Fresh,
): { lambda: Lambda; plan: Plan } | null {
  if (outer.handler) return null;
  const at: Span = outer.at;
  const plan: Layout[] = [];
  const parameters: Variable[] = [];
  let steps: Step[] = [];
  let { result } = outer.body;
  for (let next: Lambda | null = outer; next; next = nextFunction(next.body, fresh)) {
    if (plan.length > 0 && parameters.length + next.parameters.length > MOST_PARAMETERS) break;
    let room = MOST_PARAMETERS - parameters.length - next.parameters.length;
    const widths = next.parameters.map((whole) => {
      const width = widthOf(whole) - 1 <= room ? widthOf(whole) : 1;
      room -= width - 1;
      const pieces = width === 1 ? [whole] : Array.from({ length: width }, () => fresh());
      if (width > 1) steps.push(define(whole, { kind: "tuple", at, items: pieces.map((piece) => use(piece, at)) }));
      parameters.push(...pieces);
      return width;
    });
    plan.push(widths);
    steps = [...steps, ...next.body.steps];
    result = next.body.result;
  }
  return parameters.length === outer.parameters.length
    ? null
    : { lambda: lambda(parameters, { steps, result }, at), plan };
}

interface Uncurried {
  readonly definition: Definition;
  /** For each top-level function, if `topLevel`. */
  readonly layouts: readonly (Layout | null)[];
}

/** Top-level functions are changed once, with `topLevel`; local ones as often as new ones appear. */
export function uncurry(definition: Definition, topLevel: boolean, optimizer: Optimizer): Uncurried {
  const { fresh } = optimizer;
  const { widthOf, isUsed, hasLocalFunctions } = usageIn(definition);
  const plans = new Map<number, Plan>();
  const raise = <B extends Binding>(binding: B): B => {
    const found = merged(binding.lambda, widthOf, fresh);
    if (!found) return binding;
    optimizer.changed = true;
    plans.set(binding.variable.id, found.plan);
    return { ...binding, lambda: found.lambda };
  };
  const raiseStep = (step: Step): Step => {
    if (step.kind === "rec") return { kind: "rec", bindings: step.bindings.map(raise) };
    const named = boundLambda(step);
    return named && step.kind === "let" ? define(step.variable, raise({ ...step, lambda: named }).lambda) : step;
  };
  const go = rewriter({
    block: ({ steps, result }) => mapBlock({ steps: steps.map(raiseStep), result }, go),
    value(value) {
      const plan = value.kind === "variable" && plans.get(value.variable.id);
      return plan ? wrapper(value, plan, fresh) : mapValue(value, go);
    },
  });
  if (!topLevel || definition.kind === "value")
    return { definition: hasLocalFunctions ? mapDefinition(definition, go) : definition, layouts: [] };
  const members = definition.members.map(raise);
  const raised: Definition = { kind: "functions", at: definition.at, members };
  const needsWrappers = members.some(({ variable }) => plans.has(variable.id) && isUsed(variable));
  return {
    definition: hasLocalFunctions || needsWrappers ? mapDefinition(raised, go) : raised,
    layouts: members.map(({ variable }) => plans.get(variable.id)?.flat() ?? null),
  };
}
