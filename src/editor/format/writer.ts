// Copies the file's tokens in order, each with its comments, while the rules say what goes between them.
import { nth } from "../../invariant.ts";
import type { Lexed, Token, TokenKind } from "../../syntax/token.ts";
import { type Comment, type Gap, gapsOf, type SortedGap, sortGap } from "./gaps.ts";
import type { Group, Line, Piece } from "./layout.ts";

export interface Writer {
  readonly tokens: readonly Token[];
  readonly gaps: Gap[];
  readonly pieces: Piece[];
  /** The number in the file of the next token, and of the first of the current item. */
  at: number;
  base: number;
  /** Where in `pieces` the last token ended. */
  gapStart: number;
  /** What the rules have asked for since then. */
  spacing: "none" | "space" | "line" | "paragraph";
}

export function createWriter(text: string, lexed: Lexed): Writer {
  return { tokens: lexed.tokens, gaps: gapsOf(text, lexed), pieces: [], at: 0, base: 0, gapStart: 0, spacing: "none" };
}

export function next(writer: Writer, ahead = 0): Token {
  return nth(writer.tokens, Math.min(writer.at + ahead, writer.tokens.length - 1));
}

export function sees(writer: Writer, kind: TokenKind): boolean {
  return next(writer).kind === kind;
}

/** The number of the next token as the tree counts it. */
export function position(writer: Writer): number {
  return writer.at - writer.base;
}

export function group(writer: Writer): Group {
  const piece: Group = { kind: "group", broken: false };
  writer.pieces.push(piece);
  return piece;
}

export function indent(writer: Writer, only: Group | null = null): void {
  writer.pieces.push({ kind: "indent", only });
}

export function align(writer: Writer): void {
  writer.pieces.push({ kind: "align" });
}

export function end(writer: Writer, count = 1): void {
  for (let done = 0; done < count; done++) writer.pieces.push({ kind: "end" });
}

export function space(writer: Writer): void {
  if (writer.spacing === "none") writer.spacing = "space";
}

export function line(writer: Writer, flat: Line["flat"] = " "): void {
  writer.pieces.push({ kind: "line", flat, blank: false, extra: 0 });
  writer.spacing = "line";
}

/** A line at which the author's empty line is kept. */
export function paragraph(writer: Writer, flat: Line["flat"] = null): void {
  line(writer, flat);
  writer.spacing = "paragraph";
}

const SYMBOL = /[!$%&*+\-./:<=>?@^|~]/;

/** Whether the two would be read as other tokens with nothing between them. */
function wouldFuse(left: Token, right: Token): boolean {
  const first = right.text.charAt(0);
  if (left.kind === "int" || left.kind === "float") return first === ".";
  if (left.kind === "(") return first === "*";
  if (left.kind === ";") return first === ";";
  return SYMBOL.test(left.text.slice(-1)) && (SYMBOL.test(first) || right.kind === "float");
}

function spelled(comments: readonly Comment[]): string {
  return comments.map(({ text }) => text).join(" ");
}

/** Breaks the line that the rules put in this gap, or a new one, outside the groups that the next token opens. */
function breakGap(writer: Writer, { trailing, above, breaks }: SortedGap): void {
  const gap = writer.pieces.splice(writer.gapStart);
  let at = gap.findIndex((piece) => piece.kind === "line");
  const isNew = at < 0;
  if (isNew) at = gap.findLastIndex((piece) => piece.kind === "end") + 1;
  const extra = isNew ? 2 : 0;
  const closes = ["]", "}", ")", "end"].includes(next(writer).kind);
  const lines: Piece[] = [];
  const newLine = (count: number, more: number): void => {
    const blank = count > 1 && (lines.length > 0 || writer.spacing === "paragraph");
    lines.push({ kind: "line", flat: null, blank, extra: more });
  };
  for (const comment of above) {
    if (comment.breaks > 0) newLine(comment.breaks, closes ? 2 : extra);
    lines.push({ kind: "margin", text: (comment.breaks > 0 ? "" : " ") + comment.text });
  }
  newLine(breaks, extra);
  if (trailing.length > 0) writer.pieces.push({ kind: "margin", text: ` ${spelled(trailing)}` });
  for (const piece of [...gap.slice(0, at), ...lines, ...gap.slice(isNew ? at : at + 1)]) writer.pieces.push(piece);
}

/** Writes the next token. */
export function take(writer: Writer): void {
  write(writer, next(writer));
  writer.at++;
}

/** Writes the `|` before a case, which the first may lack. The comments before the case then go before the bar. */
export function takeBar(writer: Writer): void {
  if (!accept(writer, "|")) {
    write(writer, { ...next(writer), kind: "|", text: "|" });
    writer.gaps[writer.at] = { comments: [], breaks: 0 };
  }
  space(writer);
}

function write(writer: Writer, token: Token): void {
  const previous = writer.tokens[writer.at - 1];
  const gap = sortGap(nth(writer.gaps, writer.at), writer.at === writer.base);
  const breaks = gap.trailing.length + gap.above.length > 0 || (writer.spacing === "paragraph" && gap.breaks > 1);
  if (breaks) breakGap(writer, gap);
  const hasComment = gap.inline.length > 0;
  const isApart = writer.spacing === "none" && previous && (hasComment || wouldFuse(previous, token));
  if (!breaks && (writer.spacing === "space" || isApart)) {
    writer.pieces.splice(writer.gapStart, 0, { kind: "text", text: " " });
  }
  writer.pieces.push({ kind: "text", text: (hasComment ? `${spelled(gap.inline)} ` : "") + token.text });
  writer.gapStart = writer.pieces.length;
  writer.spacing = "none";
}

/** Writes the next token with a space on each side. */
export function takeSpaced(writer: Writer): void {
  space(writer);
  take(writer);
  space(writer);
}

export function accept(writer: Writer, kind: TokenKind): boolean {
  if (!sees(writer, kind)) return false;
  take(writer);
  return true;
}
