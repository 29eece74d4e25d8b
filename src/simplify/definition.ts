// Everything that users learn about a definition: its problems, and its simplified scheme.
import type { Scheme } from "../core/context.ts";
import type { Dirt } from "../core/dirt.ts";
import type { Skeleton } from "../core/skeleton.ts";
import { skeletonOf, type Type, typeParts } from "../core/type.ts";
import { resolveWeak } from "../core/weak.ts";
import type { Problem } from "../diagnostics/problem.ts";
import { unhandledOperation } from "../diagnostics/program-problems.ts";
import type { Span } from "../diagnostics/span.ts";
import type { Origin } from "../infer/elaborator.ts";
import { matchProblems } from "../infer/exhaustiveness.ts";
import { checkSkeletons, type Fix } from "../infer/skeletons/index.ts";
import type { Settings } from "../options.ts";
import type { Signature } from "../syntax/declaration.ts";
import type { Desugared } from "../syntax/desugared.ts";
import { BUILTIN, LIBRARY, type Name, nameOfKey } from "../syntax/name.ts";
import { definedNames } from "../syntax/term.ts";
import { type TypedDefinition, type TypingOptions, typeDefinition } from "./typed-definition.ts";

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

export function inferDefinition(
  desugared: Desugared,
  environment: InferEnvironment,
  { simplify, verify }: Pick<Settings, "simplify" | "verify">,
  watch?: TypingOptions["watch"],
): Inferred {
  const { definition } = desugared;
  const { type, operation, weak } = environment;
  const { typing, fixes, problems } = checkSkeletons(desugared, {
    type,
    operation,
    skeleton: (name) => skeletonOf(environment.scheme(name).type),
    weak,
  });
  if (problems.length > 0)
    return { schemes: definedNames(definition).map(() => ANYTHING), fixes, origins: [], problems };

  const fixed = (id: string): Skeleton | null => fixes.find((fix) => fix.id === id)?.skeleton ?? environment.weak(id);
  const scheme = (name: Name): Scheme => resolveWeak(environment.scheme(name), fixed);
  const typed = typeDefinition(definition, typing, { type, operation, scheme }, { simplify, verify, watch });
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
    const { module, text } = nameOfKey(operation);
    if (module === BUILTIN || module === LIBRARY) return [];
    let origin = typed.origin(operation) ?? null;
    while (origin && "key" in origin) origin = environment.origin?.(origin, operation) ?? null;
    return [unhandledOperation(at, text, origin)];
  });
}
