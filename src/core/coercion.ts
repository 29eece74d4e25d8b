import type { Name } from "../ir/name.ts";
import type { Dirt } from "./dirt.ts";
import type { Type } from "./type.ts";

/**
 * A witness of `from ≤ to` in normal form: the composition of the dirt coercion parameters on `path`, extended by
 * operations on both sides or on the right. With no path it is reflexive or empty underneath.
 */
export interface DirtCoercion {
  readonly from: Dirt;
  readonly to: Dirt;
  readonly path: readonly number[];
}

/** For one argument of a declared type: covariance needs `forward`, contravariance `backward`, invariance both. */
export interface ArgumentCoercion<Witness = Coercion> {
  readonly forward: Witness | null;
  readonly backward: Witness | null;
}

export type Coercion =
  | { readonly kind: "reflexive"; readonly type: Type }
  /** The composition of one or more type coercion parameters, first to last. */
  | { readonly kind: "parameters"; readonly path: readonly number[] }
  | {
      readonly kind: "named";
      readonly name: Name;
      readonly args: readonly ArgumentCoercion[];
      /** For the hidden dirt, if either end has one. */
      readonly dirt: ArgumentCoercion<DirtCoercion> | null;
    }
  | { readonly kind: "tuple"; readonly items: readonly Coercion[] }
  | {
      readonly kind: "arrow";
      /** From the new function's parameters to the old one's. */
      readonly parameters: readonly Coercion[];
      readonly result: Coercion;
      readonly dirt: DirtCoercion;
      readonly handler: boolean;
    };
