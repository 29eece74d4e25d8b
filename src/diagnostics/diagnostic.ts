import type { Problem } from "./problem.ts";
import type { Position } from "./span.ts";

/** A stretch of a file, with enough of its text to be shown without the file. */
export interface Location extends Position {
  /** Just past the last character. */
  readonly end: { readonly line: number; readonly column: number };
  /** The line where it starts, without the line break. */
  readonly lineText: string;
}

/** An error or warning as users and tools see it. */
export interface Diagnostic extends Location {
  readonly severity: "error" | "warning";
  /** Stable across releases; `docs/diagnostics.md` lists them. */
  readonly code: string;
  readonly message: string;
  readonly hint: string | null;
  /** Other places that explain it. */
  readonly labels: readonly (Location & { readonly message: string })[];
}

export function toDiagnostic<Place>(problem: Problem<Place>, locate: (place: Place) => Location): Diagnostic {
  const { severity, code, message, hint } = problem;
  const labels = problem.labels.map((label) => ({ ...locate(label.at), message: label.message }));
  return { severity, code, message, hint, ...locate(problem.at), labels };
}
