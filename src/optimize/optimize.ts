// The order of the rewrites. They work on terms without types or casts, which the paper's skeletal semantics shows
// to be sound; the result is elaborated again, so its casts are right by construction.

import { nth } from "../invariant.ts";
import { type Fresh, freshVariables } from "../ir/build.ts";
import { freshCloner, unshare } from "../ir/clone.ts";
import { pack } from "../ir/pack.ts";
import type { Definition, Value } from "../ir/term.ts";
import { definedNames } from "../ir/term.ts";
import { definitionSize, mapDefinition, visitDefinition } from "../ir/traverse.ts";
import type { Staged } from "../staged.ts";
import { threshold } from "../threshold.ts";
import { describe } from "./analysis/facts.ts";
import { ownState } from "./handlers/owned-state.ts";
import { removeHandlers } from "./handlers/remove.ts";
import type { Facts, HandlerReport, OptimizeEnvironment, Optimizer, Unfolding } from "./optimizer.ts";
import { OPAQUE } from "./optimizer.ts";
import { markAborts } from "./rewrites/aborts.ts";
import { forwardCells } from "./rewrites/cell-traffic.ts";
import { pruner } from "./rewrites/dead-code.ts";
import { dropDeadParameters } from "./rewrites/dead-parameters.ts";
import { dropImpossibleFailures } from "./rewrites/exhaustive.ts";
import { flatten } from "./rewrites/flatten.ts";
import { neutralChoice, skipNeutralCases } from "./rewrites/neutral-cases.ts";
import { raiseArity } from "./rewrites/raise-arity.ts";
import { shrink } from "./rewrites/shrink.ts";
import { specialise } from "./rewrites/specialise.ts";
import { uncurry, wrapGlobals } from "./rewrites/uncurry.ts";

export interface Optimized {
  readonly definition: Definition;
  /** One for each defined name. */
  readonly facts: readonly Facts[];
  readonly unfolding: Unfolding | null;
  readonly handlers: readonly HandlerReport[];
  /** Makes variables that the definition does not have. */
  readonly fresh: Fresh;
}

/** Any definition may copy this much, and a large one more. */
const FUEL = threshold(3000, 100);
/** Rounds of simplification between two layers of handlers, and layers of handlers. */
const ROUNDS = threshold(24, 4);
const LAYERS = threshold(16, 3);

interface Features {
  handlers: boolean;
  cells: boolean;
  neutralCases: boolean;
  /** It makes a function, or passes a top-level one. Without that, only shrinking has anything to do. */
  functions: boolean;
}

function isGlobal({ kind }: Value): boolean {
  return kind === "global";
}

function features(definition: Definition): Features {
  const found = { handlers: false, cells: false, neutralCases: false, functions: false };
  let lambdas = definition.kind === "functions" ? -definition.members.length : 0;
  visitDefinition(definition, {
    step(step) {
      found.neutralCases ||= neutralChoice(step) !== null;
    },
    value(value) {
      if (value.kind === "lambda") lambdas++;
    },
    computation(computation) {
      const { kind } = computation;
      if (kind === "primitive") found.cells ||= computation.primitive === "cell";
      else if (kind === "handle") found.handlers = true;
      else if (kind === "apply") found.functions ||= computation.args.some(isGlobal);
    },
  });
  found.functions ||= lambdas > 0;
  return found;
}

/** Everything but the removal of handlers, until nothing changes. */
function* normalise(start: Definition, optimizer: Optimizer): Staged<Definition> {
  let definition = start;
  for (let round = 0; round < ROUNDS; round++) {
    yield;
    optimizer.changed = false;
    definition = shrink(definition, optimizer);
    if (optimizer.changed) continue;
    yield;
    const { functions, cells, neutralCases } = features(definition);
    if (cells) definition = forwardCells(definition, optimizer);
    if (!optimizer.changed && functions) definition = uncurry(definition, false, optimizer).definition;
    if (!optimizer.changed && functions) definition = specialise(definition, optimizer);
    if (!optimizer.changed && functions) definition = raiseArity(definition, optimizer);
    if (!optimizer.changed && functions) definition = dropDeadParameters(definition, optimizer);
    if (!optimizer.changed && neutralCases) definition = skipNeutralCases(definition, optimizer);
    if (!optimizer.changed) break;
  }
  return mapDefinition(definition, pruner(new Map(), optimizer));
}

/** `let sum = fold_left (+) 0` turns out to be a function, and is better compiled as one. */
function asFunction(definition: Definition, fresh: Fresh): Definition | null {
  if (definition.kind !== "value" || definition.body.steps.length > 0) return null;
  const { at, name, body } = definition;
  if (body.result.kind !== "return" || body.result.value.kind !== "lambda") return null;
  return { kind: "functions", at, members: [{ name, variable: fresh(name.text), lambda: body.result.value }] };
}

function unfoldingOf(definition: Definition): Unfolding | null {
  if (definition.kind === "functions") return { packed: pack(definition.members) };
  return definition.body.result.kind === "return" ? definition.body.result.value : null;
}

function* optimized(source: Definition, environment: OptimizeEnvironment, fresh: Fresh): Staged<Optimized> {
  const optimizer: Optimizer = { environment, fresh, fuel: FUEL + 3 * definitionSize(source), changed: false };
  const prepared = wrapGlobals(dropImpossibleFailures(source, environment), optimizer);
  yield;
  let { definition, layouts } = uncurry(prepared, true, optimizer);
  definition = yield* normalise(definition, optimizer);

  const removed: HandlerReport[] = [];
  let left: HandlerReport[] = [];
  for (let layer = 0; features(definition).handlers; layer++) {
    yield;
    if (layer === LAYERS) optimizer.fuel = 0;
    left = [];
    optimizer.changed = false;
    definition = removeHandlers(definition, optimizer, (report) => {
      (report.outcome === "removed" ? removed : left).push(report);
    });
    if (!optimizer.changed) break;
    definition = yield* normalise(definition, optimizer);
    left = [];
  }

  yield;
  const promoted = asFunction(definition, fresh);
  if (promoted) {
    ({ definition, layouts } = uncurry(promoted, true, optimizer));
    definition = yield* normalise(definition, optimizer);
  }
  const facts = describe(definition, layouts, environment);
  yield;
  const unfolding = nth(facts, 0).size === "huge" ? null : unfoldingOf(definition);
  if (left.length > 0) {
    optimizer.changed = false;
    definition = ownState(definition, optimizer);
    if (optimizer.changed) definition = yield* normalise(definition, optimizer);
  }
  return {
    definition: unshare(definition),
    fresh,
    facts,
    unfolding,
    handlers: [...removed, ...left],
  };
}

function unoptimized(definition: Definition, fresh: Fresh): Optimized {
  const handlers: HandlerReport[] = [];
  visitDefinition(definition, {
    computation({ kind, at }) {
      if (kind === "handle") handlers.push({ at, outcome: "stayed", reason: "the optimiser is off" });
    },
  });
  return { definition, facts: definedNames(definition).map(() => OPAQUE), unfolding: null, handlers, fresh };
}

/** Deep nesting is cut and aborts are marked even when the optimiser is not `enabled`, since lowering needs both. */
export function* optimize(source: Definition, environment: OptimizeEnvironment, enabled: boolean): Staged<Optimized> {
  const fresh = freshVariables();
  const marked = mapDefinition(flatten(markAborts(source, environment), environment), freshCloner(fresh));
  return enabled ? yield* optimized(marked, environment, fresh) : unoptimized(marked, fresh);
}
