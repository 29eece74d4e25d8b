// What the library's modules are written over. Programs cannot name these, and the library checks their arguments.
import { builtinType, FLOAT, INT, type PlainType, STRING } from "./plain-type.ts";

const ITEM: PlainType = { kind: "parameter", id: 0 };
const LIST = builtinType("list", ITEM);
const ARRAY = builtinType("array", ITEM);
const DRAFT = builtinType("draft", ITEM);

export interface LibraryPrimitiveInfo {
  readonly parameters: readonly PlainType[];
  readonly result: PlainType;
  readonly behaviour: "total";
  readonly internal: true;
}

function gives(result: PlainType, ...parameters: readonly PlainType[]): LibraryPrimitiveInfo {
  return { parameters, result, behaviour: "total", internal: true };
}

/** Where a primitive has a type parameter, its first argument shows it. */
export const LIBRARY_PRIMITIVES = {
  array_length: gives(INT, ARRAY),
  array_get: gives(ITEM, ARRAY, INT),
  array_of_list: gives(ARRAY, LIST),
  array_to_list: gives(LIST, ARRAY),
  // From a start, for a count.
  array_sub: gives(ARRAY, ARRAY, INT, INT),
  array_concat: gives(ARRAY, builtinType("list", ARRAY)),
  // A draft is an array that is being filled from index 1 up. It remembers how far it has come, and putting an item
  // anywhere else copies it first. So it is filled in place, and yet a continuation that holds it can be resumed twice.
  draft_start: gives(DRAFT, ITEM, INT),
  draft_put: gives(DRAFT, DRAFT, INT, ITEM),
  draft_finish: gives(ARRAY, DRAFT),
  // The mapper of drafts. Their parameter is invariant, so there is nothing to convert, and a copy would cost O(n).
  draft_cast: gives(DRAFT, DRAFT),
  // An index counts the target's own units: UTF-16 in JavaScript, and bytes elsewhere.
  text_units: gives(INT, STRING),
  text_unit: gives(INT, STRING, INT),
  // Between two indices.
  text_slice: gives(STRING, STRING, INT, INT),
  // Where the second string is next found in the first, or -1.
  text_search: gives(INT, STRING, STRING, INT),
  // The index of the character that starts at an offset in bytes, or -1.
  text_index: gives(INT, STRING, INT),
  text_char: gives(STRING, STRING, INT),
  text_code: gives(INT, STRING),
  text_of_code: gives(STRING, INT),
  text_join: gives(STRING, STRING, builtinType("list", STRING)),
  text_uppercase: gives(STRING, STRING),
  text_lowercase: gives(STRING, STRING),
  // A list of the number, or none: `option` is not built in.
  read_int: gives(builtinType("list", INT), STRING),
  read_float: gives(builtinType("list", FLOAT), STRING),
  shortest_float: gives(STRING, FLOAT),
  float_floor: gives(FLOAT, FLOAT),
  multiply32: gives(INT, INT, INT),
} as const;

export type LibraryPrimitive = keyof typeof LIBRARY_PRIMITIVES;

export function isLibraryPrimitive(primitive: string): primitive is LibraryPrimitive {
  return Object.hasOwn(LIBRARY_PRIMITIVES, primitive);
}
