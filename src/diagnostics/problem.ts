import type { Span } from "./span.ts";

/** What would mend a problem, for hints that are added later and for an editor's quick fixes. */
export type Remedy =
  /** Other text in the problem's place. */
  | { readonly kind: "replace"; readonly text: string }
  | { readonly kind: "add-rec" }
  | { readonly kind: "add-case"; readonly pattern: string }
  /** A handler of the operation with that key. */
  | { readonly kind: "handle"; readonly operation: string };

/** An error or warning as plain data. `Place` is a span until the last moment, so that it can be cached. */
export interface Problem<Place = Span> {
  readonly severity: "error" | "warning";
  /** Stable across releases, such as "unknown-name". */
  readonly code: string;
  readonly at: Place;
  /** One plain sentence. */
  readonly message: string;
  readonly hint: string | null;
  /** Other places that explain it. */
  readonly labels: readonly { readonly at: Place; readonly message: string }[];
  readonly remedy?: Remedy;
}

/** Offsets into a file's text in UTF-16 units, for problems found before there are items. `end` is exclusive. */
export interface Offsets {
  readonly start: number;
  readonly end: number;
}
