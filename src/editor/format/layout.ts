// Oppen's pretty printing over a flat list: a group stays on one line if it fits, and otherwise all its own lines break.
import { nth } from "../../invariant.ts";

export const WIDTH = 100;

export interface Group {
  readonly kind: "group";
  /** Known once printing has reached it. */
  broken: boolean;
}

export interface Line {
  readonly kind: "line";
  /** What it is where it does not break. Null breaks always, and so do the groups around it. */
  readonly flat: "" | " " | null;
  readonly blank: boolean;
  /** Added to the indentation of this one line. */
  readonly extra: number;
}

export type Piece =
  | Group
  | Line
  | { readonly kind: "text"; readonly text: string }
  /** Text that ends a line, and takes no part in deciding what fits. */
  | { readonly kind: "margin"; readonly text: string }
  /** With `only`, it indents only if that earlier group broke. */
  | { readonly kind: "indent"; readonly only: Group | null }
  /** Later lines start at this column. */
  | { readonly kind: "align" }
  /** Ends the latest group, indent or alignment. */
  | { readonly kind: "end" };

/** Wider than any line. */
const NEVER = WIDTH + 1;

export function columns(text: string): number {
  return /^\p{ASCII}*$/u.test(text) ? text.length : [...text].length;
}

function widthOf(piece: Piece): number {
  if (piece.kind === "line") return piece.flat?.length ?? NEVER;
  if (piece.kind !== "text") return 0;
  return piece.text.includes("\n") ? NEVER : columns(piece.text);
}

/** For each group, the room that it needs on one line, with whatever follows it before a line could break. */
function measure(pieces: readonly Piece[]): Map<Group, number> {
  const needs = new Map<Group, number>();
  const open: (readonly [Piece, number])[] = [];
  let ended: (readonly [Group, number])[] = [];
  let total = 0;
  const settle = (): void => {
    for (const [group, start] of ended) needs.set(group, total - start);
    ended = [];
  };
  for (const piece of pieces) {
    if (piece.kind === "line") settle();
    else if (piece.kind === "group" || piece.kind === "indent" || piece.kind === "align") open.push([piece, total]);
    else if (piece.kind === "end") {
      const [opener, start] = nth(open.splice(-1), 0);
      if (opener.kind === "group") ended.push([opener, start]);
    }
    total += widthOf(piece);
  }
  settle();
  return needs;
}

export function layOut(pieces: readonly Piece[]): string {
  const needs = measure(pieces);
  const frames = [{ indent: 0, broken: true }];
  let output = "";
  let column = 0;
  const write = (text: string): void => {
    const lineStart = text.lastIndexOf("\n") + 1;
    column = (lineStart > 0 ? 0 : column) + columns(text.slice(lineStart));
    output += text;
  };
  for (const piece of pieces) {
    const { indent, broken } = nth(frames, frames.length - 1);
    switch (piece.kind) {
      case "text":
      case "margin":
        write(piece.text);
        break;
      case "line":
        if (!broken && piece.flat !== null) write(piece.flat);
        else if (output !== "") write((piece.blank ? "\n\n" : "\n") + " ".repeat(indent + piece.extra));
        break;
      case "group":
        piece.broken = broken && column + (needs.get(piece) ?? 0) > WIDTH;
        frames.push({ indent, broken: piece.broken });
        break;
      case "indent":
        frames.push({ indent: piece.only?.broken === false ? indent : indent + 2, broken });
        break;
      case "align":
        frames.push({ indent: column, broken });
        break;
      case "end":
        frames.pop();
        break;
      default:
        piece satisfies never;
    }
  }
  return output;
}
