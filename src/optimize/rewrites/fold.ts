// 2 + 3  ⟶  5        x + 0  ⟶  x        1 < 2  ⟶  true
import type { Span } from "../../diagnostics/span.ts";
import type { Constant } from "../../ir/pattern.ts";
import { type Comparison, isComparison, type Primitive } from "../../ir/primitive.ts";
import type { Value } from "../../ir/term.ts";

/** Beyond this the targets differ, and each must say so itself when the program runs. */
const LIMIT = BigInt(Number.MAX_SAFE_INTEGER);

function integer(value: Value | undefined): bigint | null {
  if (value?.kind !== "constant" || value.constant.kind !== "int") return null;
  return -LIMIT <= value.constant.value && value.constant.value <= LIMIT ? value.constant.value : null;
}

function compare(comparison: Comparison, left: bigint, right: bigint): boolean {
  switch (comparison) {
    case "=":
      return left === right;
    case "<>":
      return left !== right;
    case "<":
      return left < right;
    case ">":
      return left > right;
    case "<=":
      return left <= right;
    case ">=":
      return left >= right;
  }
}

/** The others are left to run time, which is always right. */
const ARITHMETIC: Partial<Record<Primitive, (left: bigint, right: bigint) => bigint | null>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => (right === 0n ? null : left / right),
  mod: (left, right) => (right === 0n ? null : left % right),
};

export function fold(primitive: Primitive, args: readonly Value[], at: Span): Value | null {
  const constant = (made: Constant): Value => ({ kind: "constant", at, constant: made });
  const [left, right] = [integer(args[0]), integer(args[1])];
  if (left !== null && primitive === "~-") return constant({ kind: "int", value: -left });
  if (left !== null && right !== null) {
    if (isComparison(primitive)) return constant({ kind: "bool", value: compare(primitive, left, right) });
    if (primitive === "compare") return constant({ kind: "int", value: BigInt(left > right) - BigInt(left < right) });
    const value = ARITHMETIC[primitive]?.(left, right) ?? null;
    return value !== null && -LIMIT <= value && value <= LIMIT ? constant({ kind: "int", value }) : null;
  }
  const identity = primitive === "+" ? 0n : primitive === "*" ? 1n : undefined;
  if (left === identity) return args[1] ?? null;
  return right === identity || (primitive === "-" && right === 0n) ? (args[0] ?? null) : null;
}
