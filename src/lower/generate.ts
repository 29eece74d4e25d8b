// optimise → elaborate and simplify again → lower, for one well-typed definition.
import type { Scheme } from "../core/context.ts";
import type { Skeleton } from "../core/skeleton.ts";
import { skeletonOf } from "../core/type.ts";
import { resolveWeak } from "../core/weak.ts";
import { inferSkeletons, type SkeletonEnvironment } from "../infer/skeletons/index.ts";
import { nth } from "../invariant.ts";
import { markAborts } from "../optimize/aborts.ts";
import { freshVariables } from "../optimize/build.ts";
import { cloner, freshCloner } from "../optimize/clone.ts";
import { flatten } from "../optimize/flatten.ts";
import { type Optimized, optimize } from "../optimize/optimize.ts";
import {
  type HandlerReport,
  type Layout,
  OPAQUE,
  type OptimizeEnvironment,
  type Unfolding,
} from "../optimize/optimizer.ts";
import { mapDefinition, visitDefinition } from "../optimize/traverse.ts";
import type { Settings, Target } from "../options.ts";
import type { InferEnvironment } from "../simplify/definition.ts";
import { typeDefinition } from "../simplify/typed-definition.ts";
import type { Signature } from "../syntax/declaration.ts";
import { isMadeUp, type Name } from "../syntax/name.ts";
import { type Definition, definedNames } from "../syntax/term.ts";
import { lowerDefinition } from "./definitions.ts";
import { lowerExport } from "./exports.ts";
import type * as Form from "./form.ts";
import type { Implementation } from "./implementation.ts";
import { neededShapes } from "./shapes.ts";

export type { HandlerReport, Implementation, Unfolding };

export interface GenerateEnvironment extends InferEnvironment {
  implementation(name: Name): Implementation;
  unfolding(name: Name): Unfolding | null;
}

export interface Generated {
  /** One for each defined name. */
  readonly implementations: readonly Implementation[];
  readonly unfolding: Unfolding | null;
  /** The main code, and then its pure variant if it has one. */
  readonly definitions: readonly Form.Definition[];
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

function unoptimized(definition: Definition): Optimized {
  const handlers: HandlerReport[] = [];
  visitDefinition(definition, {
    computation({ kind, at }) {
      if (kind === "handle") handlers.push({ at, outcome: "stayed", reason: "the optimiser is off" });
    },
  });
  return { definition, facts: definedNames(definition).map(() => OPAQUE), unfolding: null, handlers };
}

export function generate(
  source: Definition,
  schemes: readonly Scheme[],
  environment: GenerateEnvironment,
  settings: Settings,
  target: Target,
): Generated {
  const fresh = freshVariables();
  const { type, operation, weak, implementation } = environment;
  const signature: Signature = { type, operation };
  const skeletons: SkeletonEnvironment = {
    type,
    operation,
    weak,
    skeleton: (name) => skeletonOf(implementation(name).scheme.type),
  };
  const optimizing: OptimizeEnvironment = {
    type,
    operation,
    scheme: (name) => resolveWeak(environment.scheme(name), weak),
    facts: (name) => implementation(name).facts,
    unfolding: (name) => environment.unfolding(name),
    skeletons: (definition) =>
      inferSkeletons(
        mapDefinition(
          definition,
          cloner((variable) => variable),
        ),
        [],
        skeletons,
      ).of,
  };

  const marked = markAborts(mapDefinition(flatten(source), freshCloner(fresh)), signature, fresh);
  const optimized = settings.optimize ? optimize(marked, optimizing, fresh) : unoptimized(marked);
  const { facts, unfolding, handlers } = optimized;
  // Rewriting shares nodes, and each must have a type of its own.
  const definition = settings.optimize
    ? mapDefinition(
        optimized.definition,
        cloner((variable) => variable),
      )
    : marked;

  const shown = schemes.map((scheme) => resolveWeak(scheme, weak));
  const expected = shown.map((scheme, index) => laidOut(skeletonOf(scheme.type), nth(facts, index).layout));
  const typed = typeDefinition(
    definition,
    inferSkeletons(definition, expected, skeletons),
    { type, operation, scheme: (name) => implementation(name).scheme },
    {
      simplify: settings.optimize && settings.simplify === "all" ? "code" : settings.simplify,
      verify: settings.verify,
    },
  );
  const core = typed.core();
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
    shapes,
    general: definition.kind === "functions" || definition.general,
    variants: hasPure ? ["general", "pure"] : ["general"],
  });

  const implementations = typed.schemes.map((scheme, index) => ({
    scheme,
    shapes,
    form,
    hasPure,
    facts: nth(facts, index),
  }));
  const exports = definedNames(source).flatMap((name, index) => {
    if (isMadeUp(name)) return [];
    const exported = { name, at: source.at, scheme: nth(shown, index), implementation: nth(implementations, index) };
    return [lowerExport(exported, target, signature, fresh)];
  });
  return { implementations, unfolding, definitions, exports, handlers };
}
