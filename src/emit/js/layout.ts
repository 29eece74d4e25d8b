// How the values of declared types lie in memory.
//
// A constructor is `{ tag, value }`, as callers see it. But a type that is copied at the border anyway, or leaves only
// as a handle, is never seen, so there a constructor of a tuple is flat: `{ tag, _0, _1 }`.
import { stronglyConnected } from "../../graph-components.ts";
import { present } from "../../invariant.ts";
import type { Signature } from "../../ir/declaration.ts";
import { BUILTIN, type Name, nameOfKey } from "../../ir/name.ts";
import { isBuiltin, partsOf } from "../../ir/plain-type.ts";
import { type AnyType, membersOf } from "./shapes.ts";
import { type Js, join, js, LEVEL, operator, quote } from "./tree.ts";

interface Traits {
  /** A list, a function or a handle can be reached from it. */
  readonly copies: boolean;
  readonly recursive: boolean;
}

export interface Flat {
  /** The items of its tuple. */
  readonly count: number;
  /** With those that only pad it. */
  readonly width: number;
}

export interface Layouts {
  traits(type: Name): Traits;
  /** Null for a constructor that is not flat. */
  flat(type: Name, tag: number): Flat | null;
}

/** An engine reads `.tag` quickly from at most four kinds of object, and two are `{ tag }` and `{ tag, value }`. */
function padded(counts: readonly number[]): (Flat | null)[] {
  const widths = [...new Set(counts.filter((count) => count > 0))].sort((a, b) => a - b);
  const kept = widths.length > 2 ? [widths[(widths.length - 1) >> 1], widths.at(-1)] : widths;
  return counts.map((count) =>
    count > 0 ? { count, width: kept.find((width = 0) => width >= count) ?? count } : null,
  );
}

export function createLayouts(signature: Signature): Layouts {
  const known = new Map<string, Traits>();
  const flats = new Map<string, readonly (Flat | null)[]>();

  function written(key: string): { readonly mentions: readonly string[]; readonly copies: boolean } {
    const pending: AnyType[] = membersOf(nameOfKey(key), signature).flatMap(([, type]) => (type ? [type] : []));
    const mentions: string[] = [];
    let copies = signature.type(nameOfKey(key)).visibility !== undefined;
    for (let type = pending.pop(); type; type = pending.pop()) {
      copies ||= type.kind === "arrow" || isBuiltin(type, "list");
      if (type.kind === "named" && type.name.module !== BUILTIN) mentions.push(type.name.key);
      for (const part of partsOf<AnyType>(type)) pending.push(part);
    }
    return { mentions, copies };
  }

  function traits({ key }: Name): Traits {
    const unknown = (keys: readonly string[]): string[] => keys.filter((each) => !known.has(each));
    for (const group of stronglyConnected(unknown([key]), (each) => unknown(written(each).mentions))) {
      const all = group.map(written);
      const copies = all.some((each) => each.copies || each.mentions.some((other) => known.get(other)?.copies));
      const recursive = all.some(({ mentions }) => unknown(mentions).length > 0);
      for (const member of group) known.set(member, { copies, recursive });
    }
    return present(known.get(key), "traits of a type");
  }

  function flatsOf(type: Name): readonly (Flat | null)[] {
    const counts = membersOf(type, signature).map(([, each]) => (each?.kind === "tuple" ? each.items.length : 0));
    return counts.some((count) => count > 0) && traits(type).copies ? padded(counts) : [];
  }

  return {
    traits,
    flat(type, tag) {
      if (!flats.has(type.key)) flats.set(type.key, flatsOf(type));
      return flats.get(type.key)?.[tag] ?? null;
    },
  };
}

/** In brackets before a dot, where it could start a statement. */
export function objectCode(properties: Js): Js {
  return operator(LEVEL.unary, js`{ ${properties} }`);
}

export function flatField(index: number): string {
  return `._${index}`;
}

export function flatCode(tag: string, { width }: Flat, items: readonly Js[]): Js {
  const fields = Array.from({ length: width }, (_, index): Js => [`_${index}: `, items[index] ?? "0"]);
  return objectCode(js`tag: ${quote(tag)}, ${join(fields)}`);
}

/** The tuple that a flat constructor holds. */
export function flatTuple(value: Js, { count }: Flat): Js {
  return js`[${join(Array.from({ length: count }, (_, index) => [value, flatField(index)]))}]`;
}
