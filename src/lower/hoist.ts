// let rec f x = let rec loop i = … x … f … in loop 0  ⟶  let rec f x = loop x 0 and loop x i = … x … f …
//
// OCaml makes a closure each time that it passes a local function. One that is only ever called can stand outside the
// function around it, and take what it needs of that one's variables as arguments.

import { nth } from "../invariant.ts";
import type { Fresh } from "../ir/build.ts";
import type { Variable } from "../ir/name.ts";
import { patternVariables } from "../ir/pattern.ts";
import { threshold } from "../threshold.ts";
import { variable as use } from "./convert.ts";
import type { Binding, Block, Computation, Lambda, Step } from "./form.ts";
import { type FormRewriter, mapExpression, mapFormComputation, mapFormStep } from "./rewrite.ts";
import { functionsOf, visitForm } from "./walk.ts";

/** More arguments no longer fit in registers. */
const WIDEST = threshold(8, 3);

interface Group {
  readonly step: Step;
  /** The variables that each of its functions is given first. */
  readonly extra: readonly Variable[];
}

function mentionsOf(step: Step): Map<number, Variable> {
  const found = new Map<number, Variable>();
  for (const { lambda } of functionsOf(step)) {
    visitForm(lambda.body, {
      expression: (each) => each.kind === "variable" && found.set(each.variable.id, each.variable),
    });
  }
  return found;
}

/** The functions that can leave, each after those that it uses. None leaves a handler, whose cell may be rebound. */
function leavers({ parameters, body }: Lambda, escapes: (variable: Variable) => boolean): Group[] {
  const groups: Group[] = [];
  const own = new Set(parameters.map(({ id }) => id));
  const extras = new Map<number, readonly Variable[]>();
  /** Passed as an argument, such a function would no longer be called directly. */
  const staying = new Set<number>();

  function consider(step: Step, bindings: readonly Binding[]): void {
    const needed = new Map<number, Variable>();
    const movable = !bindings.some(({ variable }) => escapes(variable));
    for (const each of movable ? mentionsOf(step).values() : []) {
      for (const variable of extras.get(each.id) ?? (own.has(each.id) ? [each] : [])) needed.set(variable.id, variable);
    }
    const extra = [...needed.values()];
    const fits = bindings.every(({ lambda }) => lambda.parameters.length + extra.length <= WIDEST);
    if (movable && fits && !extra.some(({ id }) => staying.has(id))) {
      groups.push({ step, extra });
      for (const { variable } of bindings) extras.set(variable.id, extra);
    } else for (const { variable } of bindings) for (const set of [own, staying]) set.add(variable.id);
  }

  function inCases(computation: Computation): void {
    for (const { pattern, body } of computation.kind === "match" ? computation.cases : []) {
      for (const { id } of patternVariables(pattern)) own.add(id);
      inBlock(body);
    }
  }

  function inBlock({ steps, result }: Block): void {
    for (const step of steps) {
      const bindings = functionsOf(step);
      if (bindings.length > 0) consider(step, bindings);
      else if (step.kind === "unpack") for (const { id } of patternVariables(step.pattern)) own.add(id);
      else if (step.kind !== "rec") {
        inCases(step.computation);
        own.add(step.variable.id);
      }
    }
    inCases(result);
  }

  inBlock(body);
  return groups;
}

/** The function without the groups, which are added to `out`. */
function without(outer: Lambda, groups: readonly Group[], out: Step[], fresh: Fresh): Lambda {
  const gone = new Set(groups.map(({ step }) => step));
  const extras = new Map(
    groups.flatMap(({ step, extra }) => functionsOf(step).map((each) => [each.variable.id, extra])),
  );
  let renamed = new Map<number, Variable>();
  const rename = (variable: Variable): Variable => renamed.get(variable.id) ?? variable;
  const block = ({ steps, result }: Block): Block => ({
    steps: steps.filter((step) => !gone.has(step)).map((step) => mapFormStep(step, go)),
    result: go.computation(result),
  });
  const go: FormRewriter = {
    expression: (given) => (given.kind === "variable" ? use(rename(given.variable)) : mapExpression(given, go)),
    lambda: (given) => ({ ...given, body: block(given.body) }),
    computation(old) {
      const given = mapFormComputation(old, go);
      if (given.kind === "handle") return { ...given, cell: given.cell && rename(given.cell) };
      if (given.kind !== "call" || given.callee.kind !== "variable") return given;
      const extra = extras.get(given.callee.variable.id) ?? [];
      return { ...given, args: [...extra.map(rename).map(use), ...given.args] };
    },
    branch: block,
    enclosed: block,
  };
  const rest = go.lambda(outer);
  for (const { step, extra } of groups) {
    const bindings = functionsOf(step).map(({ variable, lambda }): Binding => {
      renamed = new Map(extra.map(({ id, text }) => [id, fresh(text)]));
      const parameters = [...renamed.values(), ...lambda.parameters];
      return { variable, lambda: { ...lambda, parameters, body: block(lambda.body) } };
    });
    const { variable, lambda } = nth(bindings, 0);
    out.push(
      step.kind === "rec"
        ? { kind: "rec", bindings }
        : { kind: "let", variable, computation: { kind: "value", value: lambda } },
    );
  }
  return rest;
}

/** Puts what left a recursive group's functions in the group if it calls back into it, and otherwise before. */
function regroup(bindings: readonly Binding[], left: readonly Step[], steps: Step[]): Step {
  const members = [...bindings];
  for (const step of left) {
    const mentions = mentionsOf(step);
    if (members.some(({ variable }) => mentions.has(variable.id))) members.push(...functionsOf(step));
    else steps.push(step);
  }
  return { kind: "rec", bindings: members };
}

/** `root` is the body of a top-level definition, which nothing leaves. */
export function hoist(root: Block, fresh: Fresh): Block {
  const otherUses = new Map<number, number>();
  const count = (id: number, change: number): void => void otherUses.set(id, (otherUses.get(id) ?? 0) + change);
  let isNested = false;
  visitForm(root, {
    block({ steps }, depth) {
      isNested ||= depth > 0 && steps.some((step) => functionsOf(step).length > 0);
    },
    expression: (each) => each.kind === "variable" && count(each.variable.id, 1),
    computation: (each) =>
      each.kind === "call" && each.callee.kind === "variable" && count(each.callee.variable.id, -1),
  });
  if (!isNested) return root;

  /** What has left the functions of the step at hand. */
  let left: Step[] = [];
  function block(given: Block): Block {
    const outer = left;
    const steps: Step[] = [];
    for (const step of given.steps) {
      left = [];
      const mapped = mapFormStep(step, go);
      if (mapped.kind === "rec") steps.push(regroup(mapped.bindings, left, steps));
      else steps.push(...left, mapped);
    }
    left = steps;
    const result = go.computation(given.result);
    left = outer;
    return { steps, result };
  }
  const go: FormRewriter = {
    expression: (given) => mapExpression(given, go),
    lambda(given) {
      const inside = { ...given, body: block(given.body) };
      const groups = leavers(inside, ({ id }) => otherUses.get(id) !== 0);
      return groups.length > 0 ? without(inside, groups, left, fresh) : inside;
    },
    computation: (given) => mapFormComputation(given, go),
    branch: block,
    enclosed: block,
  };
  return block(root);
}
