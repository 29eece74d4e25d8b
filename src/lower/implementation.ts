import type { Scheme } from "../core/context.ts";
import type { Dirt } from "../core/dirt.ts";
import type { Facts } from "../optimize/optimizer.ts";

/** How to use the code of a top-level value. */
export interface Implementation {
  /** The scheme of the optimised code, which may be purer than the one that users see. */
  readonly scheme: Scheme;
  /** The skeleton parameters whose shapes it takes, after one function for each type coercion parameter. */
  readonly shapes: readonly number[];
  /**
   * A "function" takes those before its own parameters. A "maker" takes them, or unit if there are none, and gives
   * the value. A "value" takes nothing.
   */
  readonly form: "function" | "maker" | "value";
  /** Whether it has a variant for when every dirt parameter is empty. */
  readonly hasPure: boolean;
  readonly facts: Facts;
}

/**
 * What decides whether a computation is monadic. In "general" code a dirt parameter may stand for anything; in "pure"
 * code each is empty.
 */
export type Variant = "general" | "pure";

export function isMonadic({ operations, row }: Dirt, variant: Variant): boolean {
  return operations.length > 0 || (row !== null && variant === "general");
}
