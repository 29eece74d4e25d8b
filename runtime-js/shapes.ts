// Types at run time. A shape says how a value prints and orders, and takes it across the border with JavaScript.
// Each kind brings its own crossing, so that a bundle holds only those that its exports need.
import type { List } from "./lists.ts";

export interface Crossing {
  /** Into Eff, where values are checked. */
  readonly inward?: true;
  /** For messages, such as "argument 1 of total". */
  readonly where: string;
  /** Set inside a recursive type, whose values are crossed from a work list. */
  readonly work?: { readonly tasks: (() => void)[]; readonly seen: Map<Shape, Map<unknown, unknown>> };
}

/** A constructor or a field. */
export interface Member {
  readonly index: number;
  readonly shape: Shape | null;
}

export type Shape = {
  /** Its values look different on the two sides, because they hold lists or functions. */
  readonly copies?: boolean;
  cross(value: unknown, crossing: Crossing): unknown;
  /** The comparison that was generated for the type, if polymorphic code has been given it. */
  order?: (a: unknown, b: unknown, depth: number) => number;
} & (
  | { readonly kind: "int" | "float" | "bool" | "string" | "unit" | "unknown" | "function" | "handler" }
  | { readonly kind: "list" | "array"; readonly item: Shape }
  | { readonly kind: "tuple"; readonly items: readonly Shape[] }
  | { readonly kind: "variant" | "record"; members(): ReadonlyMap<string, Member> }
);

/** What a constructor holds. A flat one has its tuple's items as fields of its own. */
export function argumentOf(value: Readonly<Record<string, unknown>>, shape: Shape | null): unknown {
  return shape?.kind === "tuple" && "_0" in value && !("value" in value)
    ? shape.items.map((_, index) => value[`_${index}`])
    : value.value;
}

export function mismatch(value: unknown, expected: string, { where }: Crossing): never {
  const found =
    typeof value === "string"
      ? `"${value}"`
      : Object(value) === value || typeof value === "bigint"
        ? typeof value
        : String(value);
  throw new TypeError(`expected ${expected} in ${where}, but got ${found}`);
}

export const int: Shape = {
  kind: "int",
  cross: (value, crossing) =>
    Number.isSafeInteger(value) ? (value as number) + 0 : mismatch(value, "an int", crossing),
};

export const float: Shape = {
  kind: "float",
  cross: (value, crossing) => (typeof value === "number" ? value : mismatch(value, "a number", crossing)),
};

export const bool: Shape = {
  kind: "bool",
  cross: (value, crossing) => (typeof value === "boolean" ? value : mismatch(value, "a boolean", crossing)),
};

export const string: Shape = {
  kind: "string",
  cross: (value, crossing) => (typeof value === "string" ? value : mismatch(value, "a string", crossing)),
};

export const unit: Shape = {
  kind: "unit",
  cross: (value, crossing) => (value === undefined ? value : mismatch(value, "undefined", crossing)),
};

export const empty: Shape = {
  kind: "unknown",
  cross: (value, crossing) => mismatch(value, "no value (its type is empty)", crossing),
};

/** A type parameter. Eff cannot look inside its values, so they cross as they are. */
export const unknown: Shape = { kind: "unknown", cross: (value) => value };

export function listOf(item: Shape): Shape {
  return {
    kind: "list",
    item,
    copies: true,
    cross(value, crossing) {
      if (crossing.inward) {
        if (!Array.isArray(value)) mismatch(value, "an array", crossing);
        const front = { head: value as unknown, tail: null as List };
        let last = front;
        for (const each of value) last = last.tail = { head: item.cross(each, crossing), tail: null };
        return front.tail;
      }
      const items: unknown[] = [];
      for (let rest = value as List; rest; rest = rest.tail) items.push(item.cross(rest.head, crossing));
      return items;
    },
  };
}

export function tupleOf(items: readonly Shape[]): Shape {
  const copies = items.some((item) => item.copies);
  return {
    kind: "tuple",
    items,
    copies,
    cross(value, crossing) {
      if (!copies && !crossing.inward) return value;
      if (!Array.isArray(value) || value.length !== items.length)
        mismatch(value, `an array of ${items.length}`, crossing);
      const crossed = items.map((item, index) => item.cross(value[index], crossing));
      return copies ? crossed : value;
    },
  };
}
