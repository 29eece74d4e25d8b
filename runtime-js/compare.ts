// Structural comparison: from left to right, as far as the first difference.
import type { List } from "./lists.ts";
import { fail } from "./machine.ts";
import { argumentOf, type Shape, unknown } from "./shapes.ts";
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
      if (left?.shape) pending.push(left.shape, argumentOf(a, left.shape), argumentOf(b, left.shape));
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

/** Takes no stack, however deep the values. */
export function compareDeep(shape: Shape, first: unknown, second: unknown): number {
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
  return Math.sign(order);
}

/** Gives a shape the comparison that was generated for its type. */
export function ordered(shape: Shape, order: NonNullable<Shape["order"]>): Shape {
  shape.order = order;
  return shape;
}

/** A type that polymorphic code has put together has no comparison of its own, but its parts may. */
function compareParts(shape: Shape, a: unknown, b: unknown): number {
  let order = 0;
  if (shape.kind === "tuple") {
    for (let index = 0, item = shape.items[0]; item && order === 0; item = shape.items[++index])
      order = compare(item, (a as unknown[])[index], (b as unknown[])[index]);
    return order;
  }
  if (shape.kind !== "list") return compareDeep(shape, a, b);
  let [left, right] = [a as List, b as List];
  for (; left && right && order === 0; left = left.tail, right = right.tail)
    order = compare(shape.item, left.head, right.head);
  return order || Number(left !== null) - Number(right !== null);
}

/** Gives -1, 0 or 1. */
export function compare(shape: Shape, a: unknown, b: unknown): number {
  if (typeof a === "object") return shape.order ? shape.order(a, b, 0) : compareParts(shape, a, b);
  if (typeof a === "string" && typeof b === "string") return compareStrings(a, b);
  return typeof a === "number" && typeof b === "number" ? compareFloats(a, b) : compareAtoms(a, b);
}

/** Past this, equality goes on without the stack. */
const DEEPEST = 50;

function areEqual(a: unknown, b: unknown, depth: number): boolean {
  if (typeof a !== "object" || typeof b !== "object") return equalAtoms(a, b);
  if (a === null || b === null) return a === b;
  if (depth < DEEPEST && Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
    for (let index = 0; index < a.length; index++) if (!areEqual(a[index], b[index], depth + 1)) return false;
    return true;
  }
  if (depth >= DEEPEST || Array.isArray(a)) return compareDeep(unknown, a, b) === 0;
  let count = 0;
  for (const key in a) {
    if (!areEqual((a as Fields)[key], (b as Fields)[key], depth + 1)) return false;
    count++;
  }
  if (count === 0) return compareDeep(unknown, a, b) === 0;
  for (const _key in b) count--;
  return count === 0;
}

function equalAtoms(a: unknown, b: unknown): boolean {
  if (typeof a === "function") fail("cannot compare functions");
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

/** Needs no shape, but is quicker with one. */
export function equal(a: unknown, b: unknown, shape?: Shape): boolean {
  if (typeof a !== "object") return equalAtoms(a, b);
  return shape?.order ? shape.order(a, b, 0) === 0 : areEqual(a, b, 0);
}
