import { BUILTIN, makeName, type Name } from "./name.ts";

/** `{Get, Set | d}`. Skeletons have none. */
export interface WrittenDirt {
  /** The keys of their names, sorted. */
  readonly operations: readonly string[];
  readonly any: boolean;
  readonly variable: string | null;
}

/** A type as programmers write it: names resolved, aliases expanded. */
export type PlainType =
  | { readonly kind: "parameter"; readonly id: number }
  /** `'_a`: one unknown type, which a later definition may fix. The id is unique in the program and stable. */
  | { readonly kind: "weak"; readonly id: string }
  | { readonly kind: "named"; readonly name: Name; readonly args: readonly PlainType[]; readonly written?: WrittenDirt }
  | { readonly kind: "tuple"; readonly items: readonly PlainType[] }
  /**
   * Source functions have one parameter; only the optimiser makes more.
   * The handler type `A => B` is the arrow `(unit -> A) -> B` with `handler` set.
   */
  | {
      readonly kind: "arrow";
      readonly parameters: readonly PlainType[];
      readonly result: PlainType;
      readonly handler: boolean;
      readonly written?: WrittenDirt;
    };

export function writtenOn(type: PlainType): WrittenDirt | undefined {
  return type.kind === "arrow" || type.kind === "named" ? type.written : undefined;
}

/** Programs cannot name `cell`, the optimiser's mutable box, or `draft`, an array that the library is filling. */
export type BuiltinType = "int" | "float" | "bool" | "string" | "unit" | "empty" | "list" | "array" | "draft" | "cell";

export function builtinType(text: BuiltinType, ...args: readonly PlainType[]): PlainType {
  return { kind: "named", name: makeName(BUILTIN, text), args };
}

export const INT: PlainType = builtinType("int");
export const FLOAT: PlainType = builtinType("float");
export const BOOL: PlainType = builtinType("bool");
export const STRING: PlainType = builtinType("string");
export const UNIT: PlainType = builtinType("unit");
export const EMPTY: PlainType = builtinType("empty");

export function isBuiltin(type: { readonly kind: string; readonly name?: Name }, text: BuiltinType): boolean {
  return type.name?.module === BUILTIN && type.name.text === text;
}

/** What plain types, types with effects and run-time shapes have in common. */
type Layer<Part> =
  | { readonly kind: "parameter" | "weak" | "variable" | "unknown" }
  | { readonly kind: "named"; readonly args: readonly Part[] }
  | { readonly kind: "tuple"; readonly items: readonly Part[] }
  | { readonly kind: "arrow"; readonly parameters: readonly Part[]; readonly result: Part };

export function partsOf<Part>(type: Layer<Part>): readonly Part[] {
  switch (type.kind) {
    case "parameter":
    case "weak":
    case "variable":
    case "unknown":
      return [];
    case "named":
      return type.args;
    case "tuple":
      return type.items;
    case "arrow":
      return [...type.parameters, type.result];
  }
}
