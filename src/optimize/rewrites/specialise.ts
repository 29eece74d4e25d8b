// let rec map f xs = … map f rest … in map succ ys  ⟶  let f = succ in let rec map xs = … map rest … in map ys
//
// A recursive function that passes a function along unchanged gets a copy for the call that knows that function.
import { nth } from "../../invariant.ts";
import { define, unit, use } from "../../ir/build.ts";
import type { Variable } from "../../ir/name.ts";
import type { Binding, Computation, Definition, Step, Value } from "../../ir/term.ts";
import {
  mapBlock,
  mapComputation,
  mapDefinition,
  mapStep,
  rewriter,
  someComputation,
  visitBlock,
} from "../../ir/traverse.ts";
import { cloneGroup, groupSize, type LocalGroup, localFunctions } from "../analysis/local-functions.ts";
import { copyGlobal, type Group, type Optimizer, spend } from "../optimizer.ts";
import { isTopLevelFunction } from "./inline.ts";

type Apply = Extract<Computation, { readonly kind: "apply" }>;

/** For each function of the group, by id, the index of the parameter that carries the entry's parameter `index`. */
function staticPositions({ bindings, entry }: Group, index: number): Map<number, number> | null {
  const byId = new Map(bindings.map((binding) => [binding.variable.id, binding]));
  const positions = new Map([[entry.variable.id, index]]);
  let holds = true;
  let otherUses = 0;
  for (const [id, position] of positions) {
    const lambda = byId.get(id)?.lambda;
    if (!lambda) return null;
    const carried = nth(lambda.parameters, position).id;
    const carries = (arg: Value | undefined): boolean => arg?.kind === "variable" && arg.variable.id === carried;
    visitBlock(lambda.body, {
      value(value) {
        if (value.kind === "variable" && byId.has(value.variable.id)) otherUses++;
      },
      computation(computation) {
        if (computation.kind !== "apply" || computation.callee.kind !== "variable") return;
        const callee = computation.callee.variable.id;
        if (!byId.has(callee)) return;
        otherUses--;
        const at = positions.get(callee) ?? computation.args.findIndex(carries);
        if (carries(computation.args[at])) positions.set(callee, at);
        else holds = false;
      },
    });
  }
  return holds && otherUses === 0 ? positions : null;
}

/** Defines the group, without the static parameter, before the call. The group's variables are its own. */
function dropParameter(
  group: Group,
  positions: Map<number, number>,
  site: Apply,
  before: Step[],
  optimizer: Optimizer,
): Computation {
  const position = positions.get(group.entry.variable.id) ?? 0;
  const shared: Variable = optimizer.fresh(nth(group.entry.lambda.parameters, position).text);
  const without = <T>(items: readonly T[], index: number, filler: () => T): readonly T[] =>
    items.length === 1 ? [filler()] : items.toSpliced(index, 1);
  const shorten = (computation: Apply, index: number): Apply => ({
    ...computation,
    args: without(computation.args, index, () => unit(computation.at)),
  });
  const go = rewriter({
    computation(old) {
      const computation = mapComputation(old, go);
      if (computation.kind !== "apply" || computation.callee.kind !== "variable") return computation;
      const index = positions.get(computation.callee.variable.id);
      return index === undefined ? computation : shorten(computation, index);
    },
  });
  const bindings = group.bindings.flatMap(({ variable, lambda }): Binding[] => {
    const index = positions.get(variable.id);
    if (index === undefined) return [];
    const { steps, result } = mapBlock(lambda.body, go);
    const body = { steps: [define(nth(lambda.parameters, index), use(shared, site.at)), ...steps], result };
    return [{ variable, lambda: { ...lambda, parameters: without(lambda.parameters, index, optimizer.fresh), body } }];
  });
  before.push(define(shared, nth(site.args, position)), { kind: "rec", bindings });
  return { ...shorten(site, position), callee: use(group.entry.variable, site.at) };
}

export function specialise(definition: Definition, optimizer: Optimizer): Definition {
  const locals = localFunctions(definition);
  const isKnown = (arg: Value): boolean =>
    arg.kind === "lambda" ||
    (arg.kind === "variable" ? locals.has(arg.variable.id) : isTopLevelFunction(arg, optimizer));
  const isCandidate = (computation: Computation): computation is Apply =>
    computation.kind === "apply" && computation.args.some(isKnown);
  if (!someComputation(definition, isCandidate)) return definition;

  /** The groups whose bodies are being rewritten: a call from inside is no new entry. */
  const inside = new Set<readonly Binding[]>(definition.kind === "functions" ? [definition.members] : []);
  const calleeGroup = (callee: Value): Group | null => {
    if (callee.kind === "global") {
      const { kind, size } = optimizer.environment.facts(callee.name);
      return kind === "recursive" && (size === "small" || size === "medium") ? copyGlobal(callee, optimizer) : null;
    }
    const local: LocalGroup | undefined = callee.kind === "variable" ? locals.get(callee.variable.id) : undefined;
    return local?.recursive && !inside.has(local.bindings) ? local : null;
  };

  const go = rewriter({
    block(block) {
      const steps: Step[] = [];
      for (const step of block.steps) {
        if (step.kind === "rec") inside.add(step.bindings);
        const mapped = mapStep(step, go, steps);
        steps.push(mapped);
        if (step.kind === "rec") inside.delete(step.bindings);
      }
      return { steps, result: go.computation(block.result, steps) };
    },
    computation(old, before) {
      const site = mapComputation(old, go);
      const group = isCandidate(site) && calleeGroup(site.callee);
      if (!group || site.kind !== "apply" || site.handler) return site;
      const index = site.args.findIndex((arg, at) => isKnown(arg) && staticPositions(group, at));
      if (index < 0 || !spend(optimizer, groupSize(group))) return site;
      const copy = cloneGroup(group, optimizer.fresh);
      optimizer.changed = true;
      return dropParameter(copy, staticPositions(copy, index) ?? new Map(), site, before, optimizer);
    },
  });
  return mapDefinition(definition, go);
}
