import type { Span } from "../diagnostics/span.ts";
import type { Variable } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import type { PlainType } from "../ir/plain-type.ts";
import type { Block, Computation, Definition, Value } from "../ir/term.ts";

/** Anything that has a type. No such object occurs twice in a definition that is being typed, but for variables. */
export type Typed = Variable | Pattern | Value | Computation | Block;

/** Patterns as they were written, or-patterns whole, for the warnings about missed and unreachable cases. */
export interface MatchSite {
  readonly at: Span;
  readonly cases: readonly { readonly pattern: Pattern; readonly guarded: boolean }[];
}

export interface Annotation {
  readonly at: Span;
  /** Its parameters are unification variables, shared across the definition. */
  readonly type: PlainType;
}

/** A definition, with what only the first type check needs. */
export interface Desugared {
  readonly definition: Definition;
  readonly annotations: ReadonlyMap<Typed, readonly Annotation[]>;
  readonly matches: readonly MatchSite[];
}
