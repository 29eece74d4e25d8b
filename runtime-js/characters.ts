// For the library's `String`. An index counts UTF-16 units, and an offset bytes.
import { itemsOf } from "./arrays.ts";
import { lengthOf } from "./concat.ts";
import type { List } from "./lists.ts";
import { stringLength, unitOffset } from "./strings.ts";

export function characterIndex(text: string, offset: number): number {
  const bytes = stringLength(text);
  if (offset < 0 || offset >= bytes) return -1;
  return bytes === lengthOf(text) ? offset : unitOffset(text, offset);
}

export function characterAt(text: string, index: number): string {
  return (text.codePointAt(index) ?? 0) > 0xffff ? text.slice(index, index + 2) : text.charAt(index);
}

export function joinText(separator: string, parts: List): string {
  return itemsOf(parts).join(separator);
}

function inAscii(text: string, change: (part: string) => string): string {
  return /[\x80-\uffff]/.test(text) ? text.replace(/[a-zA-Z]+/g, change) : change(text);
}

export function uppercase(text: string): string {
  return inAscii(text, (part) => part.toUpperCase());
}

export function lowercase(text: string): string {
  return inAscii(text, (part) => part.toLowerCase());
}
