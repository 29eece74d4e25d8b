import type { Span } from "./span.ts";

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
}

/** Offsets into a file's text in UTF-16 units, for problems found before there are items. `end` is exclusive. */
export interface Offsets {
  readonly start: number;
  readonly end: number;
}
