// Strings are JavaScript's own, but they are measured, cut and ordered as their UTF-8 bytes are.
import { LONG, lengthOf } from "./concat.ts";
import { fail } from "./machine.ts";
import { codeAt, countBytes, layoutOf, remember, scannedLength, unitAt } from "./string-layouts.ts";

/** Up to here, reading it is quicker than asking for a layout. */
const SHORT = 20;

export function stringLength(text: string): number {
  const known = scannedLength(text);
  return known >= 0 ? known : measuredLength(text);
}

function measuredLength(text: string): number {
  const units = lengthOf(text);
  if (units > SHORT) return layoutOf(text).bytes;
  let bits = 0;
  for (let unit = 0; unit < units; unit++) bits |= codeAt(text, unit);
  return bits < 0x80 ? units : countBytes(text);
}

/** The offset in UTF-16 units of one in bytes, which must be within the string or at its end. -1 inside a character. */
export function unitOffset(text: string, byte: number): number {
  return unitAt(layoutOf(text), byte);
}

export function sub(text: string, start: number, length: number): string {
  const bytes = stringLength(text);
  if (start < 0 || length < 0 || start + length > bytes) fail("sub: the range is outside the string");
  if (length === 0) return "";
  const isAscii = bytes === lengthOf(text);
  const from = isAscii ? start : unitOffset(text, start);
  const to = isAscii ? start + length : unitOffset(text, start + length);
  if (from < 0 || to < 0) fail("sub: the range cuts a character in two");
  const piece = String.prototype.slice.call(text, from, to);
  if (to - from > LONG) remember(piece, length);
  return piece;
}

/** `sub text start 1`. Engines keep one string for each ASCII character, so this allocates nothing. */
export function subByte(text: string, start: number): string {
  return start >= 0 && start < scannedLength(text)
    ? String.fromCharCode(codeAt(text, start))
    : locatedByte(text, start);
}

/** The same, for a text whose length in bytes is at hand. */
export function measuredByte(text: string, start: number, bytes: number): string {
  const isPlain = bytes === lengthOf(text) && start >= 0 && start < bytes;
  return isPlain ? String.fromCharCode(codeAt(text, start)) : locatedByte(text, start);
}

function locatedByte(text: string, start: number): string {
  const layout = layoutOf(text);
  const unit = start >= 0 && start < layout.bytes ? unitAt(layout, start) : -1;
  const code = unit < 0 ? 0x80 : codeAt(text, unit);
  return code < 0x80 ? String.fromCharCode(code) : sub(text, start, 1);
}

/** The order of code points, which is that of bytes. JavaScript's `<` differs above U+D7FF. */
export function compareStrings(a: string, b: string): number {
  const first = lengthOf(a);
  const second = lengthOf(b);
  const common = Math.min(first, second);
  for (let index = 0; index < common; index++) {
    const left = codeAt(a, index);
    const right = codeAt(b, index);
    if (left === right) continue;
    const isBefore = left < 0xd800 ? left < right : (a.codePointAt(index) ?? 0) < (b.codePointAt(index) ?? 0);
    return isBefore ? -1 : 1;
  }
  return first === second ? 0 : first < second ? -1 : 1;
}
