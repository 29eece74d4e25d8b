import { nth } from "../invariant.ts";
import type { LibraryPrimitive } from "../ir/library-primitives.ts";
import { type Arguments, float, illTyped, int, string } from "./arguments.ts";
import { readFloat, readInt, shortestFloat } from "./numerals.ts";
import { type Datum, isKind, isList, type List, NIL } from "./values.ts";

/** One well-formed character of UTF-8 that is longer than a byte. */
const WIDE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/y;

function characterAt(text: string, index: number): string {
  WIDE.lastIndex = index;
  return WIDE.exec(text)?.[0] ?? text.charAt(index);
}

function characterIndex(text: string, offset: number): number {
  const isInside = [1, 2, 3].some((back) => back <= offset && characterAt(text, offset - back).length > back);
  return offset < 0 || offset >= text.length || isInside ? -1 : offset;
}

function codeOf(text: string): number {
  const bytes = Uint8Array.from(characterAt(text, 0), (byte) => byte.charCodeAt(0));
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes).codePointAt(0) ?? illTyped();
}

function index(value: Datum | undefined): number {
  return Number(int(value));
}

function listItems(value: Datum): Datum[] {
  const items: Datum[] = [];
  for (let rest = isList(value) ? value : illTyped(); rest.kind === "cons"; rest = rest.tail) items.push(rest.head);
  return items;
}

function list(items: readonly Datum[]): List {
  return items.reduceRight<List>((tail, head) => ({ kind: "cons", head, tail }), NIL);
}

function arrayItems(value: Datum): readonly Datum[] {
  return isKind(value, "array") ? value.items : illTyped();
}

function array(items: readonly Datum[]): Datum {
  return { kind: "array", items };
}

/** Here a draft is a length and a list of its items, last first, so nothing is ever written in place. */
function draftParts(value: Datum): { count: number; filled: List } {
  const [count, filled = null] = isKind(value, "tuple") ? value.items : illTyped();
  return { count: index(count), filled: isList(filled) ? filled : illTyped() };
}

function draft(count: number, head: Datum, tail: List): Datum {
  return { kind: "tuple", items: [BigInt(count), { kind: "cons", head, tail }] };
}

export const LIBRARY_IMPLEMENTATIONS: Readonly<Record<LibraryPrimitive, (args: Arguments) => Datum>> = {
  array_length: (args) => BigInt(arrayItems(nth(args, 0)).length),
  array_get: (args) => nth(arrayItems(nth(args, 0)), index(args[1])),
  array_of_list: (args) => array(listItems(nth(args, 0))),
  array_to_list: (args) => list(arrayItems(nth(args, 0))),
  array_sub: (args) => array(arrayItems(nth(args, 0)).slice(index(args[1]), index(args[1]) + index(args[2]))),
  array_concat: (args) => array(listItems(nth(args, 0)).flatMap(arrayItems)),
  draft_start: (args) => draft(index(args[1]), nth(args, 0), NIL),
  draft_put: (args) => {
    const { count, filled } = draftParts(nth(args, 0));
    return draft(count, nth(args, 2), filled);
  },
  draft_finish: (args) => {
    const { count, filled } = draftParts(nth(args, 0));
    const items = listItems(filled).reverse();
    return array(Array.from({ length: count }, (_, at) => nth(items, at < items.length ? at : 0)));
  },
  draft_cast: (args) => nth(args, 0),
  text_units: ([text]) => BigInt(string(text).length),
  text_unit: ([text, at]) => BigInt(string(text).charCodeAt(index(at))),
  text_slice: ([text, from, to]) => string(text).slice(index(from), index(to)),
  text_search: ([text, part, from]) => BigInt(string(text).indexOf(string(part), index(from))),
  text_index: ([text, offset]) => BigInt(characterIndex(string(text), index(offset))),
  text_char: ([text, at]) => characterAt(string(text), index(at)),
  text_code: ([text]) => BigInt(codeOf(string(text))),
  text_of_code: ([code]) => String.fromCharCode(...new TextEncoder().encode(String.fromCodePoint(index(code)))),
  text_join: (args) => listItems(nth(args, 1)).map(string).join(string(args[0])),
  text_uppercase: ([text]) => string(text).replace(/[a-z]+/g, (part) => part.toUpperCase()),
  text_lowercase: ([text]) => string(text).replace(/[A-Z]+/g, (part) => part.toLowerCase()),
  read_int: ([text]) => list(readInt(string(text))),
  read_float: ([text]) => list(readFloat(string(text))),
  shortest_float: ([value]) => shortestFloat(float(value)),
  float_floor: ([value]) => Math.floor(float(value)),
  multiply32: ([a, b]) => BigInt.asUintN(32, int(a) * int(b)),
};
