// A module's source map. Mappings are relative, each to the one before, so those inside a piece of code stay the same
// when an edit elsewhere moves it. They are encoded here, a batch of pieces at a time, and kept.
import type { Position } from "../../diagnostics/span.ts";
import { nth } from "../../invariant.ts";
import { isLibrary } from "../../ir/module.ts";
import type { Anchor, LinkEnvironment } from "../backend.ts";
import type { Batch } from "./batches.ts";

export interface JsSourceMap {
  readonly version: 3;
  readonly sources: string[];
  readonly sourcesContent: string[];
  readonly names: string[];
  readonly mappings: string;
}

interface Place {
  readonly source: number;
  readonly line: number;
  readonly character: number;
}

interface Encoded {
  /** The items that the batch's code comes from, where they stood. */
  readonly items: readonly { readonly id: string; readonly source: number; readonly anchor: Anchor }[];
  /** Null when it has no places. */
  readonly first: Place | null;
  readonly last: Place;
  /** What comes before and after the first mapping's place. */
  readonly before: string;
  readonly after: string;
}

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

function vlq(value: number): string {
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  let text = "";
  for (; rest > 31; rest >>>= 5) text += DIGITS.charAt((rest & 31) | 32);
  return text + DIGITS.charAt(rest);
}

function step(from: Place, to: Place, lines = 0): string {
  return vlq(to.source - from.source) + vlq(to.line + lines - from.line) + vlq(to.character - from.character);
}

const START: Place = { source: 0, line: 0, character: 0 };

function encode(batch: Batch, environment: LinkEnvironment, sourceOf: (file: string) => number): Encoded {
  const ids = new Set<string>();
  let texts: string[] = [];
  let before = "";
  let first: Place | null = null;
  let last = START;
  for (const { marks, spans, lines } of batch) {
    // A mapping with no place ends the one before.
    if (spans.length === 0 && lines > 0) texts.push("A");
    let line = 0;
    let column = 0;
    let written: { readonly item: string; readonly found: Position } | null = null;
    for (let index = 0; index < spans.length; index++) {
      const span = nth(spans, index);
      const own = { item: span.item, found: environment.locate(span) };
      // Library code that was inlined is put down to the user's code before it.
      if (!isLibrary(own.found.file)) written = own;
      const { item, found } = written ?? own;
      ids.add(item);
      const place = { source: sourceOf(found.file), line: found.line - 1, character: found.character };
      const down = nth(marks, 2 * index) - line;
      const across = nth(marks, 2 * index + 1) - (down > 0 ? 0 : column);
      texts.push(index > 0 && down === 0 ? "," : ";".repeat(down), vlq(across));
      if (first) texts.push(step(last, place));
      else {
        first = place;
        before = texts.join("");
        texts = [];
      }
      last = place;
      line += down;
      column = nth(marks, 2 * index + 1);
    }
    texts.push(";".repeat(lines - line));
  }
  const items = [...ids].map((id) => {
    const anchor = environment.anchor(id);
    return { id, source: sourceOf(anchor.file), anchor };
  });
  return { items, first, last, before, after: texts.join("") };
}

/** How many lines the batch's source has moved down, or null unless all of it has, and nothing else has changed. */
function shiftOf({ items }: Encoded, environment: LinkEnvironment, sourceOf: (file: string) => number): number | null {
  let shift: number | null = items.length > 0 ? null : 0;
  for (const { id, source, anchor } of items) {
    const now = environment.anchor(id);
    shift ??= now.line - anchor.line;
    const isSame = now.layout === anchor.layout && now.character === anchor.character && sourceOf(now.file) === source;
    if (!isSame || now.line - anchor.line !== shift) return null;
  }
  return shift;
}

/** Only saves work, and holds nothing that the cache has let go. */
const encodings = new WeakMap<Batch, Encoded>();

export function sourceMap(batches: readonly Batch[], firstLine: number, environment: LinkEnvironment): JsSourceMap {
  const files = new Map<string, number>();
  const sourceOf = (file: string): number => files.get(file) ?? files.set(file, files.size).size - 1;
  const texts = [";".repeat(firstLine)];
  let previous = START;
  for (const batch of batches) {
    const known = encodings.get(batch);
    const shift = known ? shiftOf(known, environment, sourceOf) : null;
    const encoded = known && shift !== null ? known : encode(batch, environment, sourceOf);
    if (encoded !== known) encodings.set(batch, encoded);
    const { before, first, after, last } = encoded;
    texts.push(before, first ? step(previous, first, shift ?? 0) : "", after);
    if (first) previous = shift ? { ...last, line: last.line + shift } : last;
  }
  const sources = [...files.keys()];
  const sourcesContent = sources.map((file) => environment.source(file));
  return { version: 3, sources, sourcesContent, names: [], mappings: texts.join("") };
}
