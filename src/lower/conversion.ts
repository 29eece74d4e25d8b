// What a coercion does when the program runs: it passes values through the functions given for coercion parameters,
// and moves functions into or out of the monad. Most do nothing, and are null.
import type { Arrow, Type } from "../core/type.ts";
import { CompilerFault, nth } from "../invariant.ts";
import type { Signature, Variance } from "../ir/declaration.ts";
import type { Name, Variable } from "../ir/name.ts";

export interface ArrowConversion {
  readonly kind: "arrow";
  readonly parameters: readonly (Conversion | null)[];
  readonly result: Conversion | null;
  readonly fromMonadic: boolean;
  readonly toMonadic: boolean;
}

export type Conversion =
  | ArrowConversion
  /** Through each of these functions in turn. */
  | { readonly kind: "functions"; readonly functions: readonly Variable[] }
  | { readonly kind: "tuple"; readonly items: readonly (Conversion | null)[] }
  /** The arguments of the type's mapper: for each parameter, forward, backward, or both, by its variance. */
  | {
      readonly kind: "named";
      readonly name: Name;
      readonly variances: readonly Variance[];
      readonly args: readonly (Conversion | null)[];
    };

export function tupleConversion(items: readonly (Conversion | null)[]): Conversion | null {
  return items.some(Boolean) ? { kind: "tuple", items } : null;
}

export function namedConversion(
  name: Name,
  args: readonly (Conversion | null)[],
  signature: Signature,
): Conversion | null {
  return args.some(Boolean) ? { kind: "named", name, variances: signature.type(name).variances, args } : null;
}

export function arrowConversion(parts: Omit<ArrowConversion, "kind">): Conversion | null {
  const changes = parts.fromMonadic !== parts.toMonadic || parts.result !== null || parts.parameters.some(Boolean);
  return changes ? { kind: "arrow", ...parts } : null;
}

/** One end of a conversion: a type, and how to read its arrows. */
interface Side {
  readonly type: Type;
  readonly monadic: (arrow: Arrow) => boolean;
}

/**
 * Between two representations of one skeleton. Wherever either side has a type parameter, `leaf` decides;
 * `forward` is false under an odd number of reversals.
 */
export function between(
  source: Side,
  target: Side,
  signature: Signature,
  leaf: (parameter: Type, forward: boolean) => Conversion | null = () => null,
): Conversion | null {
  const go = (old: Type, made: Type, forward: boolean): Conversion | null => {
    if (old.kind === "parameter" || made.kind === "parameter") return leaf(old, forward);
    if (old.kind === "weak" || made.kind === "weak") return null;
    if (old.kind === "tuple" && made.kind === "tuple") {
      return tupleConversion(old.items.map((item, index) => go(item, nth(made.items, index), forward)));
    }
    if (old.kind === "named" && made.kind === "named") {
      const args = old.args.flatMap((arg, index) => {
        const variance = nth(signature.type(old.name).variances, index);
        const ways = variance === "invariant" ? [forward, !forward] : [forward === (variance === "covariant")];
        return ways.map((way) => go(arg, nth(made.args, index), way));
      });
      return namedConversion(old.name, args, signature);
    }
    if (old.kind !== "arrow" || made.kind !== "arrow") throw new CompilerFault("a conversion between two skeletons");
    const [before, after] = [source.monadic(old), target.monadic(made)];
    return arrowConversion({
      parameters: old.parameters.map((parameter, index) => go(parameter, nth(made.parameters, index), !forward)),
      result: go(old.result, made.result, forward),
      fromMonadic: forward ? before : after,
      toMonadic: forward ? after : before,
    });
  };
  return go(source.type, target.type, true);
}
