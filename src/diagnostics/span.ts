/**
 * A stretch of source, counted in tokens from the start of its top-level item. Moving an item, or editing white
 * space and comments, changes no span, so cached results stay valid. Lines and columns are looked up last.
 */
export interface Span {
  /** Names one top-level item of one module, wherever in the file it stands. */
  readonly item: string;
  /** The first token. */
  readonly from: number;
  /** The last token, inclusive. */
  readonly to: number;
}

/** Lines and columns count from 1; columns count code points. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The column in UTF-16 units, from 0, as source maps and bundlers count. */
  readonly character: number;
}

/** Where a span starts today. */
export type Locate = (span: Span) => Position;
