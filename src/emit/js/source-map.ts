// A module's source map. Mappings are relative, each to the one before, so those inside a piece of code stay the same
// when an edit elsewhere moves it. They are encoded here, a piece at a time, and kept.
import type { Position } from "../../diagnostics/span.ts";
import { nth } from "../../invariant.ts";
import { isLibrary } from "../../ir/module.ts";
import type { Anchor, LinkEnvironment } from "../backend.ts";
import type { Rendered } from "./render.ts";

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
  /** The items that the piece's code comes from, where they stood. */
  readonly items: readonly { readonly id: string; readonly source: number; readonly anchor: Anchor }[];
  readonly first: Place;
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

function encode(
  { marks, spans, lines }: Rendered,
  environment: LinkEnvironment,
  sourceOf: (file: string) => number,
): Encoded {
  const ids = new Set<string>();
  const texts: string[] = [];
  const places: Place[] = [];
  let [line, column] = [0, 0];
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
    const previous = places[index - 1];
    texts.push(
      (previous && down === 0 ? "," : ";".repeat(down)) + vlq(across) + (previous ? step(previous, place) : ""),
    );
    places.push(place);
    line += down;
    column = nth(marks, 2 * index + 1);
  }
  const items = [...ids].map((id) => {
    const anchor = environment.anchor(id);
    return { id, source: sourceOf(anchor.file), anchor };
  });
  const after = texts.slice(1).join("") + ";".repeat(lines - line);
  return { items, first: nth(places, 0), last: nth(places, places.length - 1), before: nth(texts, 0), after };
}

/** How many lines the piece's source has moved down, or null unless all of it has, and nothing else has changed. */
function shiftOf({ items }: Encoded, environment: LinkEnvironment, sourceOf: (file: string) => number): number | null {
  let shift: number | null = null;
  for (const { id, source, anchor } of items) {
    const now = environment.anchor(id);
    shift ??= now.line - anchor.line;
    const isSame = now.layout === anchor.layout && now.character === anchor.character && sourceOf(now.file) === source;
    if (!isSame || now.line - anchor.line !== shift) return null;
  }
  return shift;
}

/** Only saves work, and holds nothing that the cache has let go. */
const encodings = new WeakMap<Rendered, Encoded>();

export function sourceMap(pieces: readonly Rendered[], firstLine: number, environment: LinkEnvironment): JsSourceMap {
  const files = new Map<string, number>();
  const sourceOf = (file: string): number => files.get(file) ?? files.set(file, files.size).size - 1;
  const texts = [";".repeat(firstLine)];
  let previous: Place = { source: 0, line: 0, character: 0 };
  for (const piece of pieces) {
    if (piece.spans.length === 0) {
      // A mapping with no place ends the one before.
      if (piece.lines > 0) texts.push(`A${";".repeat(piece.lines)}`);
      continue;
    }
    const known = encodings.get(piece);
    const shift = known ? shiftOf(known, environment, sourceOf) : null;
    const encoded = known && shift !== null ? known : encode(piece, environment, sourceOf);
    if (encoded !== known) encodings.set(piece, encoded);
    const { before, first, after, last } = encoded;
    texts.push(before, step(previous, first, shift ?? 0), after);
    previous = shift ? { ...last, line: last.line + shift } : last;
  }
  const sources = [...files.keys()];
  const sourcesContent = sources.map((file) => environment.source(file));
  return { version: 3, sources, sourcesContent, names: [], mappings: texts.join("") };
}
