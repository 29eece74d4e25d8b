import { type Dirt, rowDirt } from "../core/dirt.ts";
import type { Skeleton } from "../core/skeleton.ts";
import { decorate, type Type, type TypeParameter } from "../core/type.ts";
import type { Span } from "../diagnostics/span.ts";
import type { Name } from "../ir/name.ts";

export interface Subdirt {
  readonly from: Dirt;
  readonly to: Dirt;
  /** The term that is cast. */
  readonly at: Span;
}

/** A dirt variable of the annotations. */
export interface Rigid {
  readonly text: string;
  readonly row: number;
  /** The terms whose annotations mention it; null for the whole definition. */
  readonly scopes: (Span | null)[];
}

/** A parameter context as elaboration leaves it: any two types of one skeleton, or any two dirts, may be related. */
export interface Constraints {
  /** By id. */
  readonly types: TypeParameter[];
  dirtCount: number;
  readonly subtypes: { readonly from: Type; readonly to: Type; readonly at: Span }[];
  readonly subdirts: Subdirt[];
  /** The dirt parameters that an annotation has decided. */
  readonly written: Map<number, Dirt>;
  readonly rigid: Map<string, Rigid>;
  /** Whether a declared type is to have a dirt of its own. */
  readonly hasDirt: (type: Name) => boolean;
}

export function noConstraints(hasDirt: Constraints["hasDirt"] = () => false): Constraints {
  return { types: [], dirtCount: 0, subtypes: [], subdirts: [], written: new Map(), rigid: new Map(), hasDirt };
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
    ({ name }) => (constraints.hasDirt(name) ? freshDirt(constraints) : null),
  );
}
