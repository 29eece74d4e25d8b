// Strings are JavaScript's own, but they are measured, cut and ordered as their UTF-8 bytes are.
import { fail } from "./machine.ts";

interface Layout {
  readonly bytes: number;
  /** For each byte offset, the offset in UTF-16 units, or -1 inside a character. Made by the first cut that needs it. */
  units: Int32Array | null;
}

const SHORT = 24;
const REMEMBERED = 16;

// A loop that scans a string asks about it at every step. An object is used instead of a Map because its keys are
// interned, so a long string is found again without reading it.
let layouts: Record<string, Layout | undefined> | null = null;
let remembered = 0;

function width(point: number): number {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** Gives the size in bytes, and fills in `units` on the way. */
function scan(text: string, units: Int32Array | null): number {
  let bytes = 0;
  for (let index = 0; index < text.length; index++) {
    const size = width(text.codePointAt(index) ?? 0);
    if (units) units[bytes] = index;
    bytes += size;
    if (size === 4) index++;
  }
  if (units) units[bytes] = text.length;
  return bytes;
}

function layoutOf(text: string): Layout {
  const known = layouts?.[text];
  if (known) return known;
  const layout = { bytes: /[\x80-\uffff]/.test(text) ? scan(text, null) : text.length, units: null };
  const older = layouts ?? {};
  if (remembered++ % REMEMBERED === 0) {
    // The longest string stays, or cutting pieces from it and measuring them would push it out again and again.
    const [longest = ""] = Object.keys(older).sort((a, b) => b.length - a.length);
    layouts = Object.assign(Object.create(null), longest ? { [longest]: older[longest] } : null);
  }
  if (layouts) layouts[text] = layout;
  return layout;
}

export function stringLength(text: string): number {
  return text.length <= SHORT ? scan(text, null) : layoutOf(text).bytes;
}

export function sub(text: string, start: number, length: number): string {
  const bytes = stringLength(text);
  if (start < 0 || length < 0 || start + length > bytes) fail("sub: the range is outside the string");
  if (bytes === text.length) return length === 1 ? text.charAt(start) : text.slice(start, start + length);
  if (length === 0) return "";
  const layout = layoutOf(text);
  if (!layout.units) {
    layout.units = new Int32Array(bytes + 1).fill(-1);
    scan(text, layout.units);
  }
  const from = layout.units[start] ?? -1;
  const to = layout.units[start + length] ?? -1;
  return from < 0 || to < 0 ? fail("sub: the range cuts a character in two") : text.slice(from, to);
}

/** The order of code points, which is that of bytes. JavaScript's `<` differs above U+D7FF. */
export function compareStrings(a: string, b: string): number {
  const common = Math.min(a.length, b.length);
  for (let index = 0; index < common; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return (a.codePointAt(index) ?? 0) - (b.codePointAt(index) ?? 0);
  }
  return a.length - b.length;
}
