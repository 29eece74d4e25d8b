// Eff's arrays are JavaScript's own, and never change once they are finished.
import type { List } from "./lists.ts";
import { mismatch, type Shape } from "./shapes.ts";

interface Draft {
  readonly items: unknown[];
  /** The index that can be written without a copy. */
  next: number;
}

export function itemsOf(list: List): unknown[] {
  const items: unknown[] = [];
  for (let rest = list; rest; rest = rest.tail) items.push(rest.head);
  return items;
}

export function subArray(items: readonly unknown[], start: number, count: number): unknown[] {
  return items.slice(start, start + count);
}

/** `concat` copies whole blocks, but a call can be given only so many arguments. */
const AT_ONCE = 1000;

function concatAll(arrays: readonly unknown[]): unknown[] {
  if (arrays.length <= AT_ONCE) return ([] as unknown[]).concat(...arrays);
  const middle = arrays.length >> 1;
  return concatAll(arrays.slice(0, middle)).concat(concatAll(arrays.slice(middle)));
}

export function concatArrays(arrays: List): unknown[] {
  return concatAll(itemsOf(arrays));
}

export function startDraft(first: unknown, count: number): Draft {
  return { items: new Array(count).fill(first), next: 1 };
}

export function putInDraft(given: Draft, index: number, item: unknown): Draft {
  const draft = given.next === index ? given : { items: given.items.slice(), next: index };
  draft.items[draft.next++] = item;
  return draft;
}

export function arrayOf(item: Shape): Shape {
  const { copies = false } = item;
  return {
    kind: "array",
    item,
    copies,
    cross(value, crossing) {
      if (!copies && !crossing.inward) return value;
      if (!Array.isArray(value)) mismatch(value, "an array", crossing);
      // Unlike `map`, this visits holes.
      return Array.from(value, (each) => item.cross(each, crossing));
    },
  };
}
