// What is known about the UTF-8 bytes of the strings in use. A loop that scans or grows a string asks at every step,
// and a string has no identity to hang the answer on, so the answers are kept in a small table.
import { joining, lengthOf } from "./concat.ts";

export interface Layout {
  readonly text: string;
  readonly bytes: number;
  /** The same if it is all ASCII, and otherwise -1. */
  readonly asciiLength: number;
  /** The last place that was looked for, in bytes and in UTF-16 units. */
  byte: number;
  unit: number;
  /** How far `unitAt` may still walk before an index is cheaper. */
  patience: number;
  /** For each byte offset, the offset in units, or -1 inside a character. */
  index: Int32Array | null;
  /** How often it may still be compared before `intern`. */
  credit: number;
}

/** Layouts by the logarithm of their length, the latest first. Only a string of like size can push another out. */
type Table = Layout[][];

/** Shorter strings are quicker to measure than to find. */
const TABLED = 32;
const HUGE = 4e6;
const CREDIT = 256;

const NONE = /* @__PURE__ */ makeLayout("", 0);

// The table is held only until the running job ends. After that the collector may take it, and the strings in it.
const held = { recent: NONE, short: NONE, table: null as Table | null };
let weak: WeakRef<Table> | undefined;
let jitter = 0;

function makeLayout(text: string, bytes: number): Layout {
  return {
    text,
    bytes,
    asciiLength: bytes === lengthOf(text) ? bytes : -1,
    byte: 0,
    unit: 0,
    patience: 2 * bytes,
    index: null,
    credit: CREDIT,
  };
}

function table(): Table {
  if (held.table) return held.table;
  let found = weak?.deref();
  if (!found) {
    found = Array.from({ length: 33 }, () => []);
    weak = new WeakRef(found);
  }
  held.table = found;
  joining.note = noteJoin;
  Promise.resolve().then(() => {
    held.recent = held.short = NONE;
    held.table = null;
  });
  return found;
}

function rowOf(text: string): Layout[] {
  return table()[Math.clz32(text.length)] ?? [];
}

/**
 * `===` reads two strings of one length unless they are one object, or have both been a property's key.
 * The credit varies, so that no order of asking keeps a string from its turn.
 */
function intern(layout: Layout, text: string): void {
  const keys: Record<string, 0> = Object.create(null);
  keys[layout.text] = keys[text] = 0;
  jitter = (jitter * 75 + 74) % 65537;
  layout.credit = CREDIT + (jitter % CREDIT);
}

function find(text: string): Layout | null {
  const row = rowOf(text);
  for (let at = 0, layout = row[0]; layout; layout = row[++at]) {
    if (layout.text.length !== text.length) continue;
    if (--layout.credit < 0) intern(layout, text);
    if (layout.text !== text) continue;
    for (; at > 0; at--) row[at] = row[at - 1] as Layout;
    row[0] = layout;
    return layout;
  }
  return null;
}

/** For a string whose size is known without reading it. */
export function remember(text: string, bytes: number): Layout {
  const layout = makeLayout(text, bytes);
  const row = rowOf(text);
  if (text.length >= TABLED && row.unshift(layout) > (text.length < HUGE ? 16 : 4)) row.pop();
  return layout;
}

/** The bytes of the character that starts at a unit. Half a surrogate pair counts as the U+FFFD that it is written as. */
function widthAt(text: string, unit: number): number {
  const point = text.codePointAt(unit) ?? 0;
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** As with `lengthOf`, the method is not looked up on the string. */
export function codeAt(text: string, unit: number): number {
  return String.prototype.charCodeAt.call(text, unit);
}

export function countBytes(text: string): number {
  const units = lengthOf(text);
  let bytes = units;
  for (let unit = 0; unit < units; unit++) {
    if (codeAt(text, unit) < 0x80) continue;
    const width = widthAt(text, unit);
    bytes += width === 2 ? 1 : 2;
    if (width === 4) unit++;
  }
  return bytes;
}

function measure(text: string): number {
  if (text.length < TABLED) return countBytes(text);
  if (!/[\x80-\uffff]/.test(text)) return text.length;
  // The engine keeps the last string that matched.
  /^/.test("");
  return countBytes(text);
}

function search(text: string): Layout {
  held.recent = find(text) ?? remember(text, measure(text));
  return held.recent;
}

/** It has a place of its own, so that measuring a token does not put out the text that it was cut from. */
function shortLayoutOf(text: string): Layout {
  if (held.short.text === text) return held.short;
  // A slice keeps alive the string that it was cut from, so this too is dropped with the table.
  table();
  held.short = makeLayout(text, countBytes(text));
  return held.short;
}

/**
 * The length of the long string that is being scanned, if this is it and it is all ASCII; otherwise -1.
 * Engines copy this into every function that reads a character, so it is kept short.
 */
export function scannedLength(text: string): number {
  const { recent } = held;
  return recent.text === text && --recent.credit > 0 ? recent.asciiLength : -1;
}

export function layoutOf(text: string): Layout {
  if (lengthOf(text) < TABLED) return shortLayoutOf(text);
  const { recent } = held;
  return recent.text === text && --recent.credit > 0 ? recent : search(text);
}

/** A string that grows from a measured one is measured by reading only the smaller part. */
function noteJoin(left: string, right: string, joined: string): void {
  const isAppend = left.length >= right.length;
  const known = find(isAppend ? left : right);
  if (!known) return;
  const added = isAppend ? right : left;
  // The halves of a surrogate pair may meet at the seam.
  if ((isAppend ? added.charCodeAt(0) - 0xdc00 : added.charCodeAt(added.length - 1) - 0xd800) >> 10 === 0 && added)
    return;
  const bytes = (added.length < TABLED ? null : find(added))?.bytes ?? measure(added);
  held.recent = remember(joined, known.bytes + bytes);
}

function indexOf({ text, bytes }: Layout): Int32Array {
  const index = new Int32Array(bytes + 1).fill(-1);
  for (let byte = 0, unit = 0; byte <= bytes; unit++) {
    index[byte] = unit;
    const width = widthAt(text, unit);
    byte += width;
    if (width === 4) unit++;
  }
  return index;
}

/** The offset in units of one in bytes, which is within the string, or -1 inside a character. */
export function unitAt(layout: Layout, target: number): number {
  const { text, bytes } = layout;
  if (layout.asciiLength >= 0 || target === 0) return target;
  if (target === bytes) return text.length;
  if (layout.patience < 0) layout.index ??= indexOf(layout);
  if (layout.index) return layout.index[target] ?? -1;
  let { byte, unit } = layout;
  if (target < byte - target) byte = unit = 0;
  else if (bytes - target < target - byte) [byte, unit] = [bytes, text.length];
  layout.patience -= Math.abs(target - byte);
  while (byte > target) {
    unit -= unit > 1 && widthAt(text, unit - 2) === 4 ? 2 : 1;
    byte -= widthAt(text, unit);
  }
  while (byte < target) {
    const width = widthAt(text, unit);
    byte += width;
    unit += width === 4 ? 2 : 1;
  }
  layout.byte = byte;
  layout.unit = unit;
  return byte === target ? unit : -1;
}
