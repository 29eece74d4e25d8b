// Structural comparison: from left to right, as far as the first difference.
import type { List } from "./lists.ts";
import { fail } from "./machine.ts";
import { type Shape, unknown } from "./shapes.ts";
import { compareStrings } from "./strings.ts";

type Fields = Readonly<Record<string, unknown>>;

/** As in OCaml's `compare`, `nan` equals itself and comes before every other float. */
export function compareFloats(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : Number(Number.isNaN(b)) - Number(Number.isNaN(a));
}

function compareAtoms(a: unknown, b: unknown): number {
  if (typeof a === "function") fail("cannot compare functions");
  if (a === b) return 0;
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return typeof a === "string" ? compareStrings(a, b as string) : compareFloats(a as number, b as number);
}

/** Without a shape, constructors order by name. Only values from JavaScript are ever ordered so. */
function compareUnknown(a: Fields, b: Fields, pending: unknown[]): number {
  if (Array.isArray(a) && Array.isArray(b)) {
    pending.push(unknown, a.length, b.length);
    for (let index = Math.min(a.length, b.length) - 1; index >= 0; index--) pending.push(unknown, a[index], b[index]);
    return 0;
  }
  const keys = Object.keys(a);
  // No Eff value is an object without keys, so this is a Date, a Map or the like.
  if (keys.length === 0) return a === b ? 0 : compareFloats(Number(a), Number(b)) || (a instanceof Date ? 0 : 1);
  pending.push(unknown, keys.length, Object.keys(b).length);
  for (const key of keys.reverse()) pending.push(unknown, a[key], b[key]);
  return 0;
}

/** Orders two heads. Where they are equal, leaves their parts in `pending` as shape, left and right, the first last. */
function compareHeads(shape: Shape, a: Fields, b: Fields, pending: unknown[]): number {
  switch (shape.kind) {
    case "list": {
      const left = a as NonNullable<List>;
      const right = b as NonNullable<List>;
      pending.push(shape, left.tail, right.tail, shape.item, left.head, right.head);
      return 0;
    }
    case "array": {
      const order = (a.length as number) - (b.length as number);
      if (order === 0)
        for (let index = (a.length as number) - 1; index >= 0; index--) pending.push(shape.item, a[index], b[index]);
      return order;
    }
    case "tuple":
      for (let index = shape.items.length - 1; index >= 0; index--)
        pending.push(shape.items[index], a[index], b[index]);
      return 0;
    case "record":
      for (const [key, field] of [...shape.members()].reverse()) pending.push(field.shape, a[key], b[key]);
      return 0;
    case "variant": {
      const left = shape.members().get(a.tag as string);
      if (a.tag !== b.tag) return (left?.index ?? 0) - (shape.members().get(b.tag as string)?.index ?? 0);
      if (left?.shape) pending.push(left.shape, a.value, b.value);
      return 0;
    }
    case "int":
    case "float":
    case "bool":
    case "string":
    case "unit":
    case "unknown":
    case "function":
    case "handler":
      return compareUnknown(a, b, pending);
  }
}

function compareData(shape: Shape, first: unknown, second: unknown): number {
  const pending = [shape, first, second];
  let order = 0;
  while (order === 0 && pending.length > 0) {
    const b = pending.pop();
    const a = pending.pop();
    const current = pending.pop() as Shape;
    if (typeof a !== "object" || typeof b !== "object") order = compareAtoms(a, b);
    else if (a === null || b === null) order = Number(a !== null) - Number(b !== null);
    else order = compareHeads(current, a as Fields, b as Fields, pending);
  }
  return order;
}

export function compare(shape: Shape, a: unknown, b: unknown): number {
  if (typeof a === "number" && typeof b === "number") return compareFloats(a, b);
  return typeof a === "object" ? compareData(shape, a, b) : compareAtoms(a, b);
}

export function equal(a: unknown, b: unknown): boolean {
  if (typeof a === "number") return a === b || (Number.isNaN(a) && Number.isNaN(b));
  return typeof a === "string" ? a === b : compare(unknown, a, b) === 0;
}
