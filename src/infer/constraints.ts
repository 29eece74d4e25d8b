import { type Dirt, rowDirt } from "../core/dirt.ts";
import type { Skeleton } from "../core/skeleton.ts";
import { decorate, type Type, type TypeParameter } from "../core/type.ts";

/** A parameter context as elaboration leaves it: any two types of one skeleton, or any two dirts, may be related. */
export interface Constraints {
  /** By id. */
  readonly types: TypeParameter[];
  dirtCount: number;
  readonly subtypes: { readonly from: Type; readonly to: Type }[];
  readonly subdirts: { readonly from: Dirt; readonly to: Dirt }[];
}

export function noConstraints(): Constraints {
  return { types: [], dirtCount: 0, subtypes: [], subdirts: [] };
}

export function freshDirt(constraints: Constraints): Dirt {
  return rowDirt(constraints.dirtCount++);
}

/**
 * The most general type of a skeleton. Skeletons are solved before elaboration, so the first stage of the paper's
 * reduction happens here: no parameter is ever made whose skeleton is not itself a parameter.
 */
export function freshType(constraints: Constraints, skeleton: Skeleton): Type {
  return decorate(
    skeleton,
    (id) => {
      const parameter: TypeParameter = { kind: "parameter", id: constraints.types.length, skeleton: id };
      constraints.types.push(parameter);
      return parameter;
    },
    () => freshDirt(constraints),
  );
}
