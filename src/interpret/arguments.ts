// A primitive's arguments, at the types that inference has promised.
import { CompilerFault } from "../invariant.ts";
import type { Datum } from "./values.ts";

export type Arguments = readonly Datum[];

export function illTyped(): never {
  throw new CompilerFault("a primitive was given a value of the wrong type");
}

export function int(value: Datum | undefined): bigint {
  return typeof value === "bigint" ? value : illTyped();
}

export function float(value: Datum | undefined): number {
  return typeof value === "number" ? value : illTyped();
}

export function string(value: Datum | undefined): string {
  return typeof value === "string" ? value : illTyped();
}
