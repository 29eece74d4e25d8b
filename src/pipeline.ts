// The steps from text to lowered form, in order. Each works on one item or definition, and asks an environment about
// the others. `driver/` runs them over a program, through the cache, and hands the result to `emit/`. At each `yield`,
// other definitions may take their turn.

import { coarseScheme, type Scheme } from "./core/context.ts";
import { resolveWeak } from "./core/weak.ts";
import type { Desugared } from "./desugar/desugared.ts";
import { type Reduced, reduceDefinition } from "./infer/definition.ts";
import { exceeded } from "./infer/effect-problems.ts";
import { trusted } from "./infer/external.ts";
import * as Infer from "./infer/inferred.ts";
import { resolveOverloads } from "./infer/overloads/index.ts";
import { checkSkeletons, inferSkeletons } from "./infer/skeletons/index.ts";
import { nth } from "./invariant.ts";
import { type Definition, definedNames } from "./ir/term.ts";
import { lowerExternal } from "./lower/externals.ts";
import * as Lower from "./lower/generated.ts";
import { optimize } from "./optimize/optimize.ts";
import type { Settings, Target } from "./options.ts";
import { simplifyDefinition, type Watch } from "./simplify/simplify.ts";
import { atOnce, type Staged } from "./staged.ts";

/** 2. An item to terms without types, with its names resolved. */
export { desugarItem as desugar } from "./desugar/desugar.ts";
// biome-ignore-start assist/source/organizeImports: they stand in the order of the steps
/** 1. Text to a tree of items. */
export { parse } from "./syntax/parser.ts";
// biome-ignore-end assist/source/organizeImports: as above

/** 3. Shared fields find their records, and a local function is copied for each of its types. */
export function resolve(desugared: Desugared, environment: Infer.InferEnvironment): Desugared {
  return resolveOverloads(desugared, Infer.skeletonEnvironment(environment));
}

/**
 * 4. A term to the scheme that users see. `effc check` and the interpreter stop here. Code does not tell stored
 * functions apart by their effects, so a term that has some also gets a coarse scheme, for the next step.
 */
export function* inferInStages(
  desugared: Desugared,
  environment: Infer.InferEnvironment,
  { simplify, verify }: Pick<Settings, "simplify" | "verify">,
  watch?: Watch,
): Staged<Infer.Inferred> {
  const { definition, annotations } = desugared;
  if (definition.kind === "value" && definition.external) return trusted(definition.external, environment);
  const { typing, fixes, problems } = checkSkeletons(desugared, Infer.skeletonEnvironment(environment));
  if (problems.length > 0) return Infer.illTyped(definedNames(definition), fixes, problems);
  const reduce = (precise: boolean): Reduced =>
    reduceDefinition(
      definition,
      typing,
      Infer.checkEnvironment(environment, fixes, precise),
      verify && precise,
      annotations,
    );
  yield;
  const reduced = reduce(true);
  if (reduced.excesses.length > 0)
    return Infer.illTyped(definedNames(definition), fixes, exceeded(reduced, environment));
  yield;
  const typed = simplifyDefinition(reduced, simplify, watch).generalise();
  const coarse = reduced.refined ? simplifyDefinition(reduce(false), simplify).generalise().schemes : null;
  yield;
  return Infer.wellTyped(desugared, reduced, typed, coarse, fixes, environment);
}

export const infer = atOnce(inferInStages);

/** 5. A well-typed term is optimised without its types, typed afresh, and lowered to a form without effects. */
export function* generateInStages(
  source: Definition,
  schemes: readonly Scheme[],
  environment: Lower.GenerateEnvironment,
  settings: Settings,
  target: Target,
): Staged<Lower.Generated> {
  if (source.kind === "value" && source.external)
    return lowerExternal(source, source.external, coarseScheme(nth(schemes, 0)), environment, target);
  const shown = schemes.map((scheme) => resolveWeak(coarseScheme(scheme), environment.weak));
  const optimized = yield* optimize(source, Lower.optimizeEnvironment(environment), settings.optimize);
  const { definition } = optimized;
  yield;
  const code = Lower.codeEnvironment(environment);
  const typing = inferSkeletons(definition, Lower.codeSkeletons(shown, optimized), Infer.skeletonEnvironment(code));
  yield;
  const reduced = reduceDefinition(definition, typing, code, settings.verify);
  yield;
  const plan = settings.optimize && settings.simplify === "all" ? "code" : settings.simplify;
  const simplified = simplifyDefinition(reduced, plan);
  yield;
  const typed = simplified.generalise();
  yield;
  return yield* Lower.lowerGenerated(optimized, typed, shown, environment, settings, target);
}

export const generate = atOnce(generateInStages);
