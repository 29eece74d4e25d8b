// What the page and its workers say to each other.
import type { Completions } from "../../src/editor/completion.ts";
import type { PlacedDiagnostic } from "../../src/editor/diagnostics.ts";
import type { Hover } from "../../src/editor/hover.ts";
import type { SimplifyLevel } from "../../src/options.ts";

/** All that a link carries. */
export interface Draft {
  readonly source: string;
  /** Its place among the tutorial's files, which it may `#use`. */
  readonly file: string;
  readonly simplify: SimplifyLevel;
  readonly optimize: boolean;
  /** What the program reads. */
  readonly input: string;
}

export interface Definition {
  readonly title: string;
  readonly line: number;
  /** One `val` line for each name. */
  readonly signatures: readonly string[];
  readonly handlers: readonly string[];
}

export interface Phase {
  readonly title: string;
  readonly rule: string;
  readonly changes: readonly string[];
  readonly types: readonly string[];
  /** The edges that are left in both graphs. */
  readonly coercions: number;
  /** SVG, in which all text is escaped. */
  readonly drawings: Readonly<Record<"types" | "dirts", string>>;
}

export type Language = "core" | "js" | "ocaml";

export type View =
  | { readonly kind: "errors"; readonly text: string }
  | { readonly kind: "types"; readonly definitions: readonly Definition[] }
  | {
      readonly kind: "graphs";
      readonly titles: readonly string[];
      readonly chosen: number;
      readonly phases: readonly Phase[];
      readonly legend: string;
      /** SVG that the drawings refer to. */
      readonly arrowhead: string;
    }
  | { readonly kind: "code"; readonly language: Language; readonly text: string };

export type Question =
  | { readonly kind: "diagnostics" | "counts" | "format" | "types" | "run" }
  | { readonly kind: "hover" | "completions"; readonly offset: number }
  | { readonly kind: "graphs"; readonly definition: number }
  | { readonly kind: "code"; readonly language: Language };

export interface Answers {
  readonly diagnostics: readonly PlacedDiagnostic[];
  /** Null when the program has errors. */
  readonly counts: { readonly coercions: number; readonly binds: number } | null;
  /** Null after a syntax error. */
  readonly format: string | null;
  readonly hover: Hover | null;
  readonly completions: Completions;
  readonly types: View;
  readonly graphs: View;
  readonly code: View;
  readonly run: "finished" | "failed" | "rejected";
}

export interface Printed {
  readonly stream: "out" | "error";
  readonly text: string;
}

/** The page keeps the last this many characters of a program's output. */
export const MOST_OUTPUT = 200_000;

export interface Request {
  readonly draft: Draft;
  readonly question: Question;
}

export type Reply =
  | { readonly kind: "answer"; readonly value: Answers[Question["kind"]] }
  | { readonly kind: "fault"; readonly message: string }
  | { readonly kind: "printed"; readonly parts: readonly Printed[] };
