// What rewrites know of other definitions, and the state that they share.

import type { Scheme } from "../core/context.ts";
import type { Skeleton } from "../core/skeleton.ts";
import type { Span } from "../diagnostics/span.ts";
import { present } from "../invariant.ts";
import type { Fresh } from "../ir/build.ts";
import type { Signature } from "../ir/declaration.ts";
import { isLibraryCode } from "../ir/module.ts";
import type { Name, Variable } from "../ir/name.ts";
import type { Binding, Definition, Value } from "../ir/term.ts";
import { unpack } from "../ir/unpack.ts";
import { threshold } from "../threshold.ts";

/**
 * How a function's curried parameters map to those of its code: for each, 1 if it is passed as it is, or the width
 * of the tuple that is passed in pieces.
 */
export type Layout = readonly number[];

/** Coarse on purpose: an edit that changes none of this disturbs only the definitions that copied the body. */
export interface Facts {
  /** Null when the code has the value's own type. */
  readonly layout: Layout | null;
  readonly kind: "function" | "recursive" | "atom" | "data";
  /** A small function is always inlined, a medium one where that pays, and a large one only to remove a handler. */
  readonly size: "small" | "medium" | "large" | "huge";
  /** Calling it performs nothing, cannot fail, and ends. */
  readonly total: boolean;
  /** It gives a function, which the caller may then see into. */
  readonly makesFunction: boolean;
  /** A handler stayed in it, which may go once its arguments are known. */
  readonly handles: boolean;
  /** It is `protect`, or runs its argument under tasks or `Host.attempt`. No handler can be removed through it. */
  readonly controls?: true;
}

export const OPAQUE: Facts = {
  layout: null,
  kind: "data",
  size: "huge",
  total: false,
  makesFunction: false,
  handles: false,
};

export const SMALL = 10;
export const MEDIUM = threshold(150, 30);
export const LARGE = threshold(1500, 80);

/** Nothing is inlined under more blocks than this, so that a chain of calls does not become nesting. */
export const DEEPEST_INLINING = threshold(100, 5);

/** An optimised definition, for others to copy: packed functions, or the atom that a value is. */
export type Unfolding = { readonly packed: string } | Value;

export interface OptimizeEnvironment extends Signature {
  /** The scheme that users see, in which every operation shows. */
  scheme(name: Name): Scheme;
  facts(name: Name): Facts;
  /** Asked only of a name whose size is not huge. */
  unfolding(name: Name): Unfolding | null;
  /** Whether a continuation may hold a clean-up or a task. */
  cleansUp(): boolean;
  /** The skeletons of the variables in a version of the definition at hand. */
  skeletons(definition: Definition): (variable: Variable) => Skeleton;
}

export interface HandlerReport {
  readonly at: Span;
  readonly outcome: "removed" | "exception" | "stayed";
  /** A sentence that says how, or why not. */
  readonly reason: string;
}

export interface Optimizer {
  readonly environment: OptimizeEnvironment;
  readonly fresh: Fresh;
  /** How much code may still be copied. It bounds growth, and ends the inlining of a function that unfolds for ever. */
  fuel: number;
  /** Set by every rewrite that fires. */
  changed: boolean;
}

export function spend(optimizer: Optimizer, size: number): boolean {
  if (size >= optimizer.fuel) return false;
  optimizer.fuel -= size + 1;
  return true;
}

export type GlobalUse = Extract<Value, { readonly kind: "global" }>;

export interface Group {
  readonly bindings: readonly Binding[];
  /** The one that was asked for. */
  readonly entry: Binding;
}

/**
 * A copy of a top-level function and of those defined with it, as local functions.
 * The library's code takes the place of its use, which is the line that a source map should name.
 */
export function copyGlobal({ name, at }: GlobalUse, optimizer: Optimizer): Group | null {
  const unfolding = optimizer.environment.unfolding(name);
  if (!unfolding || !("packed" in unfolding)) return null;
  const bindings = unpack(unfolding.packed, optimizer.fresh, isLibraryCode(name.module) ? at : null);
  return {
    bindings,
    entry: present(
      bindings.find((each) => each.name.key === name.key),
      "member",
    ),
  };
}
