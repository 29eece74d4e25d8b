import { compare as compareUntyped } from "../../runtime-js/compare.ts";
import { unknown } from "../../runtime-js/shapes.ts";
import { CompilerFault, nth } from "../invariant.ts";
import { type Boxed, type Datum, isKind, isList, RunError } from "./values.ts";

/** As in OCaml's `compare`, `nan` equals itself and comes before every other float. */
function compareAtoms(left: boolean | bigint | number | string, right: boolean | bigint | number | string): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return Number(Number.isNaN(right)) - Number(Number.isNaN(left));
}

/** As the JavaScript target does, since the values are JavaScript's. */
function compareForeign(left: unknown, right: unknown): number {
  try {
    return compareUntyped(unknown, left, right);
  } catch (error) {
    throw error instanceof Error ? new RunError(error.message) : error;
  }
}

/** Orders two heads. Where they are equal, leaves the pairs of their parts in `pending`, the first pair last. */
function compareHeads(left: Boxed, right: Datum, pending: Datum[]): number {
  if (left.kind === "closure" || left.kind === "continuation") throw new RunError("cannot compare functions");
  if (left.kind === "foreign" && isKind(right, "foreign")) return compareForeign(left.value, right.value);
  if (isList(left) && isList(right)) {
    if (left.kind === "cons" && right.kind === "cons") pending.push(left.tail, right.tail, left.head, right.head);
    return Number(left.kind === "cons") - Number(right.kind === "cons");
  }
  if (left.kind === "construct" && isKind(right, "construct")) {
    pending.push(left.argument ?? null, right.argument ?? null);
    return left.tag - right.tag;
  }
  if ((left.kind === "tuple" || left.kind === "record" || left.kind === "array") && isKind(right, left.kind)) {
    if (left.items.length !== right.items.length) return left.items.length - right.items.length;
    for (let index = left.items.length - 1; index >= 0; index--)
      pending.push(nth(left.items, index), nth(right.items, index));
    return 0;
  }
  throw new CompilerFault("values of different types were compared");
}

/** Structural, from left to right, as far as the first difference. */
export function compare(first: Datum, second: Datum): number {
  if (typeof first !== "object" && typeof second !== "object") return compareAtoms(first, second);
  const pending = [first, second];
  while (pending.length > 0) {
    const right = pending.pop() ?? null;
    const left = pending.pop() ?? null;
    if (left === null) continue;
    const order = typeof left === "object" ? compareHeads(left, right, pending) : compare(left, right);
    if (order !== 0) return order;
  }
  return 0;
}
