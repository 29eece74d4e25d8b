// A pretty-printer in Wadler's style. Each node knows its width on one line, so layout takes linear time.
import type { Mark, Text } from "./code.ts";

const COLUMNS = 100;
/** Deeper code is indented no further, which keeps the output linear in the input. */
const DEEPEST = 60;

interface Branch {
  /** A `group` is on one line if it fits; otherwise its own line breaks are all taken. */
  readonly kind: "join" | "indent" | "group";
  readonly parts: readonly Doc[];
  readonly width: number;
}

export type Doc = string | Mark | Branch | { readonly kind: "line"; readonly flat: string; readonly width: number };

/** A space, or a line break. */
export const LINE: Doc = { kind: "line", flat: " ", width: 1 };
/** Nothing, or a line break. */
export const BREAK: Doc = { kind: "line", flat: "", width: 0 };
export const NEWLINE: Doc = { kind: "line", flat: "", width: Infinity };

/** For a mark it is an estimate. */
export function widthOf(doc: Doc): number {
  if (typeof doc === "string") return doc.length;
  if ("width" in doc) return doc.width;
  if (doc.kind === "global") return doc.global.name.text.length + 4;
  if (doc.kind === "member") return doc.text.length;
  if (doc.kind === "position") return 20;
  if (doc.kind === "work" || doc.kind === "record") return 0;
  return "name" in doc ? doc.name.text.length + 4 : 5;
}

function branch(kind: Branch["kind"], parts: readonly Doc[]): Doc {
  let width = 0;
  for (const part of parts) width += widthOf(part);
  return { kind, parts, width };
}

export function join(parts: readonly Doc[], ...separator: readonly Doc[]): Doc {
  if (separator.length === 0) return branch("join", parts);
  return branch(
    "join",
    parts.flatMap((part, index) => (index === 0 ? [part] : [...separator, part])),
  );
}

export function indent(...parts: readonly Doc[]): Doc {
  return branch("indent", parts);
}

export function group(...parts: readonly Doc[]): Doc {
  return branch("group", parts);
}

/** As many items on each line as fit. */
export function fill(items: readonly Doc[], separator: string): Doc {
  return join(items.map((item, index) => (index === 0 ? item : join([separator, group(LINE, item)]))));
}

export function layout(root: Doc, margin = 0): Text {
  const text: (string | Mark)[] = [];
  let run: string[] = [];
  let column = margin;
  const open = [{ parts: [root] as readonly Doc[], next: 0, depth: margin, flat: false }];
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const doc = top.parts[top.next++];
    if (doc === undefined) open.pop();
    else if (typeof doc !== "string" && "parts" in doc) {
      const depth = doc.kind === "indent" ? Math.min(top.depth + 2, DEEPEST) : top.depth;
      const flat = top.flat || (doc.kind === "group" && column + doc.width <= COLUMNS);
      open.push({ parts: doc.parts, next: 0, depth, flat });
    } else if (typeof doc !== "string" && doc.kind === "line" && !top.flat) {
      run.push(`\n${" ".repeat(top.depth)}`);
      column = top.depth;
    } else {
      column += widthOf(doc);
      if (typeof doc === "string") run.push(doc);
      else if (doc.kind === "line") run.push(doc.flat);
      else {
        if (run.length > 0) text.push(run.join(""));
        text.push(doc);
        run = [];
      }
    }
  }
  if (run.length > 0) text.push(run.join(""));
  return text;
}
