import type { Offsets, Problem } from "../diagnostics/problem.ts";
import { present } from "../invariant.ts";
import type { ItemSyntax, Tokens } from "./ast.ts";

export type Visibility = "public" | "private" | "opaque";

/** One top-level phrase. Only `start` depends on where in the file it stands. */
export interface Item {
  readonly syntax: ItemSyntax;
  readonly visibility: Visibility;
  /** The offset of its first token. */
  readonly start: number;
  /** The start and the end of each token in turn, counted from `start`. */
  readonly offsets: Int32Array;
  /** Its tokens, without layout or comments. Items with the same content have the same `syntax`. */
  readonly content: string;
  /** The text of the comment directly above it. */
  readonly comment: string | null;
  /** The values that it binds, each once, in source order. */
  readonly binds: readonly string[];
}

export interface ParsedFile {
  readonly text: string;
  readonly items: readonly Item[];
  /** Every comment, in order. */
  readonly comments: readonly Offsets[];
  readonly problems: readonly Problem<Offsets>[];
  /** The same object for two versions of a file, if the edit has kept clear of types, operations and their comments. */
  readonly documentation: object;
}

export function isDeclaration({ syntax }: Item): boolean {
  return syntax.kind === "type" || syntax.kind === "effect" || syntax.kind === "external type";
}

export function allTokens(item: Item): Tokens {
  return { from: 0, to: item.offsets.length / 2 - 1 };
}

/** Where a span of the item, or all of it, lies in the file. */
export function offsetsOf(item: Item, { from, to }: Tokens = allTokens(item)): Offsets {
  const start = item.start + present(item.offsets[2 * from], "first token");
  return { start, end: item.start + present(item.offsets[2 * to + 1], "last token") };
}
