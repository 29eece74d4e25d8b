import type { Span } from "../diagnostics/span.ts";
import type { Name, Variable } from "../ir/name.ts";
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
  /** The ids of those that are written `_`, which nothing else shares. */
  readonly holes: readonly number[];
}

/** A record pattern or value whose fields several types have. */
export interface SharedFields {
  /** The latest first, as which the term has been written. */
  readonly candidates: readonly Name[];
  readonly written: readonly string[];
  /** It is `{ r with ... }`. */
  readonly updates: boolean;
}

export function siteOf({ from, to }: Pick<Span, "from" | "to">): string {
  return `${from} ${to}`;
}

/** What only types can decide. */
export interface Overloads {
  /** By `siteOf`. */
  readonly records: ReadonlyMap<string, SharedFields>;
  /** The definition's variables have ids below this. */
  readonly variables: number;
}

/** A definition, with what only the first type check needs. */
export interface Desugared {
  readonly definition: Definition;
  readonly annotations: ReadonlyMap<Typed, readonly Annotation[]>;
  readonly matches: readonly MatchSite[];
  /** The variable that each written name binds, by its first token. Uses have their spans in the term. */
  readonly binders?: ReadonlyMap<number, Variable>;
  /** Present when it has shared fields, or a local function that may need copies. */
  readonly overloads?: Overloads;
}

export const NO_ANNOTATIONS: Desugared["annotations"] = new Map();
