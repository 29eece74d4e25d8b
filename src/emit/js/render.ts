// Turns the tree into text, with what the linker and the source map need to know about it.

import type { Span } from "../../diagnostics/span.ts";
import { CompilerFault } from "../../invariant.ts";
import { tight } from "../../tight.ts";
import { isSequence, type Js, type Line, type Local, type Need } from "./tree.ts";

/** Plain data, ready to be joined with other code. */
export interface Rendered {
  /** The text, cut wherever one of `positions` goes. */
  readonly texts: readonly string[];
  readonly positions: readonly Span[];
  readonly lines: number;
  /** The line and column of each of `spans` in turn, from 0. */
  readonly marks: readonly number[];
  readonly spans: readonly Span[];
  /** By the name that the text uses. */
  readonly needs: readonly (readonly [string, Need])[];
}

export interface Writer {
  /** `nameOf` names the locals in these lines. */
  write(lines: readonly Line[], nameOf?: (local: Local) => string): void;
  finish(): Rendered;
}

/** Deeper code is not indented further, so that its size stays linear. */
const MAX_INDENT = 24;

function noLocals(): never {
  throw new CompilerFault("a local variable outside any function");
}

export function createWriter(): Writer {
  const texts: string[] = [];
  const positions: Span[] = [];
  const marks: number[] = [];
  const spans: Span[] = [];
  const needs = new Map<string, Need>();
  let pieces: string[] = [];
  let line = 0;
  let column = 0;
  let localName: (local: Local) => string = noLocals;

  function text(piece: string): void {
    pieces.push(piece);
    column += piece.length;
  }

  function newLine(): void {
    pieces.push("\n");
    line++;
    column = 0;
  }

  function code(part: Js): void {
    if (typeof part === "string") text(part);
    else if (isSequence(part)) for (const each of part) code(each);
    else if (part.kind === "local") text(localName(part));
    else if (part.kind === "operator") code(part.code);
    else if (part.kind === "later") code(part.code());
    else if (part.kind === "reference") {
      needs.set(part.text, part.need);
      text(part.text);
    } else if (part.kind === "mark") {
      marks.push(line, column);
      spans.push(part.at);
    } else {
      texts.push(pieces.join(""));
      positions.push(part.at);
      pieces = [];
    }
  }

  function nest(lines: readonly Line[], depth: number): void {
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT));
    for (const each of lines) {
      if (column === 0) text(indent);
      code(each.code);
      if (each.body) {
        text(" {");
        newLine();
        nest(each.body, depth + 1);
        text(`${indent}}${each.close ?? ""}`);
      }
      if (each.close !== " else") newLine();
    }
  }

  return {
    write(lines, nameOf = noLocals) {
      localName = nameOf;
      nest(lines, 0);
    },
    finish: () => ({
      texts: texts.concat(pieces.join("")),
      positions,
      lines: line,
      marks: tight(marks),
      spans: tight(spans),
      needs: [...needs],
    }),
  };
}

export function render(lines: readonly Line[]): Rendered {
  const writer = createWriter();
  writer.write(lines);
  return writer.finish();
}
