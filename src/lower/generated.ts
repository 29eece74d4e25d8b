// Lowers one definition, and says how other definitions and outside callers reach its code.

import { coarseScheme, type Scheme } from "../core/context.ts";
import type { Skeleton } from "../core/skeleton.ts";
import { skeletonOf } from "../core/type.ts";
import { resolveWeak } from "../core/weak.ts";
import type { TypedDefinition } from "../infer/definition.ts";
import type { InferEnvironment } from "../infer/inferred.ts";
import { skeletonEnvironment } from "../infer/inferred.ts";
import { inferSkeletons } from "../infer/skeletons/index.ts";
import { nth } from "../invariant.ts";
import { unshare } from "../ir/clone.ts";
import type { Signature } from "../ir/declaration.ts";
import { isMadeUp, type Name } from "../ir/name.ts";
import { definedNames, isGeneral } from "../ir/term.ts";
import type { Optimized } from "../optimize/optimize.ts";
import type { HandlerReport, Layout, OptimizeEnvironment, Unfolding } from "../optimize/optimizer.ts";
import type { Settings, Target } from "../options.ts";
import type { Staged } from "../staged.ts";
import { lowerDefinition } from "./definitions.ts";
import { lowerExport } from "./exports.ts";
import type { LoweredExternal } from "./externals.ts";
import type * as Form from "./form.ts";
import type { Implementation } from "./implementation.ts";
import { neededShapes } from "./shapes.ts";

export interface GenerateEnvironment extends InferEnvironment {
  implementation(name: Name): Implementation;
  unfolding(name: Name): Unfolding | null;
  cleansUp(): boolean;
}

export interface Generated {
  /** One for each defined name. */
  readonly implementations: readonly Implementation[];
  readonly unfolding: Unfolding | null;
  /** The main code, and then its pure variant if it has one. */
  readonly definitions: readonly Form.Definition[];
  /** In place of `definitions`, for an external. */
  readonly external?: LoweredExternal;
  readonly exports: readonly Form.Export[];
  readonly handlers: readonly HandlerReport[];
}

/** The skeleton of a function's code. */
function laidOut(skeleton: Skeleton, layout: Layout | null): Skeleton {
  const parameters: Skeleton[] = [];
  let result = skeleton;
  for (const width of layout ?? []) {
    if (result.kind !== "arrow") break;
    parameters.push(...result.parameters.flatMap((each) => (width > 1 && each.kind === "tuple" ? each.items : [each])));
    result = result.result;
  }
  return layout ? { kind: "arrow", parameters, result, handler: false } : skeleton;
}

/** The skeletons that optimised code must have, to serve for the schemes that users see. */
export function codeSkeletons(schemes: readonly Scheme[], { facts }: Optimized): Skeleton[] {
  return schemes.map((scheme, index) => laidOut(skeletonOf(scheme.type), nth(facts, index).layout));
}

/** Other definitions as optimised code sees them: by the schemes of their code. */
export function codeEnvironment({ type, operation, weak, implementation }: GenerateEnvironment): InferEnvironment {
  return { type, operation, weak, scheme: (name) => implementation(name).scheme };
}

export function optimizeEnvironment(environment: GenerateEnvironment): OptimizeEnvironment {
  const { type, operation, weak, implementation, unfolding, cleansUp } = environment;
  const skeletons = skeletonEnvironment(codeEnvironment(environment));
  return {
    type,
    operation,
    unfolding,
    cleansUp,
    scheme: (name) => resolveWeak(coarseScheme(environment.scheme(name)), weak),
    facts: (name) => implementation(name).facts,
    skeletons: (definition) => inferSkeletons(unshare(definition), [], skeletons).of,
  };
}

/** `shown` are the coarse schemes, at which callers get the values, and `typed` is the optimised definition's typing. */
export function* lowerGenerated(
  { definition, facts, unfolding, handlers, fresh }: Optimized,
  typed: TypedDefinition,
  shown: readonly Scheme[],
  { type, operation, implementation }: GenerateEnvironment,
  settings: Settings,
  target: Target,
): Staged<Generated> {
  const signature: Signature = { type, operation };
  const core = typed.core();
  yield;
  const shapes = neededShapes(core, typed.schemes, implementation);
  const uniform = target === "js";
  const knowsPurity = settings.simplify === "all" || settings.simplify === "dirt";
  const hasPure = settings.optimize && knowsPurity && !uniform && nth(typed.schemes, 0).context.dirts.length > 0;
  const { form, definitions } = lowerDefinition(core, {
    environment: { type, operation, implementation },
    fresh,
    uniform,
    // The JavaScript printer lifts functions itself. Work before a polymorphic value would cost it its polymorphism.
    hoists: settings.optimize && !uniform && (definition.kind === "functions" || !definition.general),
    keepsSteps: uniform && settings.coverage === true,
    shapes,
    general: isGeneral(definition),
    variants: hasPure ? ["general", "pure"] : ["general"],
  });

  yield;
  const implementations = typed.schemes.map((scheme, index) => ({
    scheme,
    shapes,
    form,
    hasPure,
    facts: nth(facts, index),
  }));
  const exports = definedNames(definition).flatMap((name, index) => {
    if (isMadeUp(name)) return [];
    const exported = {
      name,
      at: definition.at,
      scheme: nth(shown, index),
      implementation: nth(implementations, index),
    };
    return [lowerExport(exported, target, signature, fresh)];
  });
  return { implementations, unfolding, definitions, exports, handlers };
}
