import type { Name } from "../ir/name.ts";
import type { Lambda } from "../ir/term.ts";
import type { Continuation } from "./stack.ts";

/** Unit is null, an `int` is a bigint, a `float` is a number, and a string has one character for each byte. */
export type Datum =
  | null
  | boolean
  | bigint
  | number
  | string
  | List
  | Closure
  | Continuation
  /** A value of an external type, or one that the host made at a type variable. */
  | { readonly kind: "foreign"; readonly value: unknown }
  | { readonly kind: "tuple"; readonly items: readonly Datum[] }
  | { readonly kind: "array"; readonly items: readonly Datum[] }
  | { readonly kind: "record"; readonly type: Name; readonly items: readonly Datum[] }
  /** `argument` is undefined for a constant constructor. */
  | { readonly kind: "construct"; readonly type: Name; readonly tag: number; readonly argument: Datum | undefined }
  | { readonly kind: "cell"; contents: Datum };

export type List = { readonly kind: "nil" } | { readonly kind: "cons"; readonly head: Datum; readonly tail: List };

export const NIL: List = { kind: "nil" };

export interface Closure {
  readonly kind: "closure";
  readonly lambda: Lambda;
  /** Set a second time for a recursive function, to a scope that holds the closure itself. */
  scope: Scope;
}

/** Never changed, so that a continuation can be resumed many times. */
export type Scope = { readonly id: number; readonly value: Datum; readonly outer: Scope } | null;

/** Stops the program. */
export class RunError extends Error {}

/** An exception of the host's, which `Host.attempt` can catch. */
export class HostError extends RunError {}

export type Boxed = Extract<Datum, object>;

export function isKind<Kind extends Boxed["kind"]>(
  value: Datum,
  kind: Kind,
): value is Extract<Boxed, { readonly kind: Kind }> {
  return typeof value === "object" && value?.kind === kind;
}

export function isList(value: Datum): value is List {
  return isKind(value, "cons") || isKind(value, "nil");
}
