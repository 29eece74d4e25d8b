// Everything that users learn about a definition: its problems, and its simplified scheme.

import type { CheckEnvironment } from "../core/check.ts";
import type { Scheme } from "../core/context.ts";
import type { Dirt } from "../core/dirt.ts";
import type { Skeleton } from "../core/skeleton.ts";
import { skeletonOf, type Type, typeParts } from "../core/type.ts";
import { resolveWeak } from "../core/weak.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { Problem } from "../diagnostics/problem.ts";
import { unhandledOperation } from "../diagnostics/program-problems.ts";
import type { Span } from "../diagnostics/span.ts";
import type { Signature } from "../ir/declaration.ts";
import { qualifiedName } from "../ir/module.ts";
import { BUILTIN, LIBRARY, type Name, nameOfKey } from "../ir/name.ts";
import type { TypedDefinition } from "./definition.ts";
import type { Origin } from "./elaborator.ts";
import { matchProblems } from "./exhaustiveness.ts";
import type { Fix, SkeletonEnvironment } from "./skeletons/index.ts";

export interface InferEnvironment extends Signature {
  scheme(name: Name): Scheme;
  weak(id: string): Skeleton | null;
  /** The entry for that operation among the `origins` of the name's definition. Asked only to word a warning. */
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
export function checkEnvironment(environment: InferEnvironment, fixes: readonly Fix[]): CheckEnvironment {
  const { type, operation } = environment;
  const fixed = (id: string): Skeleton | null => fixes.find((fix) => fix.id === id)?.skeleton ?? environment.weak(id);
  return { type, operation, scheme: (name) => resolveWeak(environment.scheme(name), fixed) };
}

export function illTyped(names: readonly Name[], fixes: readonly Fix[], problems: readonly Problem[]): Inferred {
  return { schemes: names.map(() => ANYTHING), fixes, origins: [], problems };
}

export function wellTyped(
  desugared: Desugared,
  typed: TypedDefinition,
  fixes: readonly Fix[],
  environment: InferEnvironment,
): Inferred {
  const { definition } = desugared;
  const shown = new Set(typed.schemes.flatMap(({ type }) => dirtsIn(type)).flatMap((dirt) => dirt.operations));
  return {
    schemes: typed.schemes,
    fixes,
    origins: [...shown].flatMap((operation) => {
      const origin = typed.origin(operation);
      return origin ? [{ operation, origin }] : [];
    }),
    problems: [...matchProblems(desugared.matches, environment), ...unhandled(definition.at, typed, environment)],
  };
}

function dirtsIn(type: Type): Dirt[] {
  return [...typeParts(type).flatMap(dirtsIn), ...(type.kind === "arrow" ? [type.dirt] : [])];
}

/** Built-in operations have defaults, and the library's play the part of exceptions: neither is worth a warning. */
function unhandled(at: Span, typed: TypedDefinition, environment: InferEnvironment): Problem[] {
  return (typed.dirt?.operations ?? []).flatMap((operation) => {
    const name = nameOfKey(operation);
    if (name.module === BUILTIN || name.module === LIBRARY) return [];
    let origin = typed.origin(operation) ?? null;
    while (origin && "key" in origin) origin = environment.origin?.(origin, operation) ?? null;
    return [unhandledOperation(at, qualifiedName(name), origin)];
  });
}
