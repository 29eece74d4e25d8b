// Everything that users learn about a definition: its problems, and its simplified scheme.

import type { CheckEnvironment } from "../core/check.ts";
import { coarseScheme, type Scheme } from "../core/context.ts";
import { knownOperations } from "../core/dirt.ts";
import type { Skeleton } from "../core/skeleton.ts";
import { dirtsIn, skeletonOf } from "../core/type.ts";
import { resolveWeak } from "../core/weak.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Signature } from "../ir/declaration.ts";
import type { Name } from "../ir/name.ts";
import type { Reduced, TypedDefinition } from "./definition.ts";
import { unhandled } from "./effect-problems.ts";
import type { Origin } from "./elaborator.ts";
import { matchProblems } from "./exhaustiveness.ts";
import type { Fix, SkeletonEnvironment } from "./skeletons/index.ts";

export interface InferEnvironment extends Signature {
  scheme(name: Name): Scheme;
  weak(id: string): Skeleton | null;
  /** The entry for that operation among the `origins` of the name's definition. Asked only to word a problem. */
  origin?(name: Name, operation: string): Origin | null;
}

export interface Inferred {
  /** One for each defined name. */
  readonly schemes: readonly Scheme[];
  readonly fixes: readonly Fix[];
  /** Where each operation that its types show comes from. */
  readonly origins: readonly { readonly operation: string; readonly origin: Origin }[];
  readonly problems: readonly Problem[];
}

const PARAMETER = { kind: "parameter", id: 0, skeleton: 0 } as const;

/** Fits every use, so that one error causes no more. */
const ANYTHING: Scheme = { context: { types: [PARAMETER], dirts: [], typeEdges: [], dirtEdges: [] }, type: PARAMETER };

/** What inference asks of other definitions while it finds skeletons. */
export function skeletonEnvironment({ type, operation, weak, scheme }: InferEnvironment): SkeletonEnvironment {
  return { type, operation, weak, skeleton: (name) => skeletonOf(scheme(name).type) };
}

/** The same for elaboration, which sees the weak variables that the definition itself has fixed. */
export function checkEnvironment(
  environment: InferEnvironment,
  fixes: readonly Fix[],
  precise = true,
): CheckEnvironment {
  const { type, operation } = environment;
  const fixed = (id: string): Skeleton | null => fixes.find((fix) => fix.id === id)?.skeleton ?? environment.weak(id);
  const scheme = (name: Name): Scheme => resolveWeak(environment.scheme(name), fixed);
  return { type, operation, written: true, precise, scheme: precise ? scheme : (name) => coarseScheme(scheme(name)) };
}

export function illTyped(names: readonly Name[], fixes: readonly Fix[], problems: readonly Problem[]): Inferred {
  return { schemes: names.map(() => ANYTHING), fixes, origins: [], problems };
}

export function withCoarse(scheme: Scheme, coarse: Scheme | undefined): Scheme {
  return coarse && JSON.stringify(coarse) !== JSON.stringify(scheme) ? { ...scheme, coarse } : scheme;
}

/** `coarse` are the schemes of a reading that is not precise, if they may differ. */
export function wellTyped(
  desugared: Desugared,
  reduced: Reduced,
  typed: TypedDefinition,
  coarse: readonly Scheme[] | null,
  fixes: readonly Fix[],
  environment: InferEnvironment,
): Inferred {
  const { definition, matches } = desugared;
  const shown = new Set(typed.schemes.flatMap(({ type }) => dirtsIn(type)).flatMap(knownOperations));
  return {
    schemes: typed.schemes.map((scheme, index) => withCoarse(scheme, coarse?.[index])),
    fixes,
    origins: [...shown].flatMap((operation) => {
      const origin = reduced.origin(operation);
      return origin ? [{ operation, origin }] : [];
    }),
    problems: [...matchProblems(matches, environment), ...unhandled(definition.at, typed.dirt, reduced, environment)],
  };
}
