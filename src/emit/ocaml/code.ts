// Printed OCaml as the cache keeps it: laid-out text, with marks where only linking knows what to write.
import type { Span } from "../../diagnostics/span.ts";
import type { Name } from "../../ir/name.ts";
import type { Global } from "../../lower/form.ts";

export type Mark =
  | { readonly kind: "global"; readonly global: Global }
  | { readonly kind: "type"; readonly name: Name }
  /** A constructor, field or other name that is declared with the type `owner`. */
  | { readonly kind: "member"; readonly owner: Name; readonly text: string }
  /** Around a record, which needs its type written if another of its module has one of its fields. */
  | { readonly kind: "record"; readonly owner: Name; readonly side: "start" | "end" }
  | { readonly kind: "operation"; readonly name: Name }
  /** The description of a declared type, from which its shapes are made. */
  | { readonly kind: "declaration"; readonly name: Name }
  /** A shape without variables, or the comparison for one, which its module defines once. */
  | { readonly kind: "shape"; readonly stem: "shape" | "order"; readonly text: Text }
  /** `file:line:column`, as a string literal. */
  | { readonly kind: "position"; readonly at: Span }
  /** Around the work of a top-level value, which a very long module makes a function of its own. */
  | { readonly kind: "work"; readonly side: "start" | "end" }
  /** `>>=`, which a module opens only if it needs to. */
  | { readonly kind: "bind" };

export type Text = readonly (string | Mark)[];

export interface Code {
  /** A definition's whole `let`, or what follows an export's name. */
  readonly text: Text;
  /** An export's pure variant. */
  readonly pure: Text | null;
}

/** Printing needs to know nothing of other definitions. */
export type Summary = null;
