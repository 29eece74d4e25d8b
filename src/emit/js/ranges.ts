// Bounds on integers. They show where an overflow check can go, and where JavaScript's 32-bit operators are exact.
import type { Constant } from "../../ir/pattern.ts";
import type { Primitive } from "../../ir/primitive.ts";
import type { Expression, PrimitiveCall } from "../../lower/form.ts";

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** Also the range of whatever is not an integer. */
export const ANY: Range = { low: Number.MIN_SAFE_INTEGER, high: Number.MAX_SAFE_INTEGER };
export const INT32: Range = { low: -(2 ** 31), high: 2 ** 31 - 1 };
export const UINT32: Range = { low: 0, high: 2 ** 32 - 1 };
const SIZE: Range = { low: 0, high: 2 ** 34 };

const BITWISE = ["land", "lor", "lxor", "lsl", "lsr", "asr", "multiply32"] as const satisfies readonly Primitive[];
const ARITHMETIC = ["+", "-", "*", "/", "mod", "~-", "abs"] as const satisfies readonly Primitive[];
const BITWISE_SET: ReadonlySet<Primitive> = new Set(BITWISE);
const INTEGER_SET: ReadonlySet<Primitive> = new Set([...BITWISE, ...ARITHMETIC]);

export type IntegerPrimitive = (typeof BITWISE | typeof ARITHMETIC)[number];
export type IntegerCall = PrimitiveCall & { readonly primitive: IntegerPrimitive };

export function isIntegerPrimitive(primitive: Primitive): primitive is IntegerPrimitive {
  return INTEGER_SET.has(primitive);
}

export function isIntegerCall(value: Expression): value is IntegerCall {
  return value.kind === "primitive" && INTEGER_SET.has(value.primitive);
}

export function isBitwise(value: Expression): boolean {
  return value.kind === "primitive" && BITWISE_SET.has(value.primitive);
}

export function within(inner: Range, outer: Range): boolean {
  return inner.low >= outer.low && inner.high <= outer.high;
}

export function union(a: Range, b: Range): Range {
  return { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) };
}

/**
 * One of a few ranges, so that a fixed point comes soon, and a function's users seldom see its result's change.
 * A counter may also end at `stop`.
 */
export function widened({ low, high }: Range, stop?: number): Range {
  const lower = low >= 0 ? 0 : low >= INT32.low ? INT32.low : ANY.low;
  const upper = high <= INT32.high ? INT32.high : high <= UINT32.high ? UINT32.high : ANY.high;
  if (stop === undefined) return { low: lower, high: upper };
  return { low: stop <= low ? Math.max(stop, lower) : lower, high: stop >= high ? Math.min(stop, upper) : upper };
}

function products(a: Range, b: Range): Range {
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  return { low: Math.min(...corners), high: Math.max(...corners) };
}

function magnitude({ low, high }: Range): number {
  return Math.max(-low, high);
}

/** All the numbers with no more bits than these. */
function bitsOf({ low, high }: Range): Range {
  let size = 1;
  while (size <= high || -size > low) size *= 2;
  return { low: low < 0 ? -size : 0, high: size - 1 };
}

/** What is known of the variables at some place. Null says that no value gets there. */
export interface Knowledge {
  variable(id: number): Range | null;
  /** Shifts whose counts have been tested, and are below 32 modulo 64. */
  readonly shortShifts?: ReadonlySet<Expression>;
}

/** A shift's count, which is taken modulo 64. */
export function countOf(shift: IntegerCall, count: Range, { shortShifts }: Knowledge): Range {
  if (within(count, { low: 0, high: 31 })) return count;
  if (shortShifts?.has(shift)) return { low: 0, high: 31 };
  return within(count, { low: 0, high: 63 }) ? count : { low: 0, high: 63 };
}

/** The mathematical result, which is beyond `ANY` if the operation may overflow. */
export function resultOf(node: IntegerCall, a: Range, b: Range, knowledge: Knowledge): Range {
  switch (node.primitive) {
    case "+":
      return { low: a.low + b.low, high: a.high + b.high };
    case "-":
      return { low: a.low - b.high, high: a.high - b.low };
    case "*":
      return products(a, b);
    case "~-":
      return { low: -a.high, high: -a.low };
    case "abs":
      return { low: 0, high: magnitude(a) };
    case "/":
      if (b.low < 0) return { low: -magnitude(a), high: magnitude(a) };
      return {
        low: Math.min(0, Math.trunc(a.low / (b.low || 1))),
        high: Math.max(0, Math.trunc(a.high / (b.low || 1))),
      };
    case "mod": {
      const most = Math.max(0, magnitude(b) - 1);
      return { low: Math.max(-most, Math.min(0, a.low)), high: Math.min(most, Math.max(0, a.high)) };
    }
    case "land":
      if (a.low < 0 && b.low < 0) return bitsOf(union(a, b));
      return { low: 0, high: Math.min(a.low < 0 ? ANY.high : a.high, b.low < 0 ? ANY.high : b.high) };
    case "lor":
      return { low: Math.min(a.low, b.low), high: bitsOf(union(a, b)).high };
    case "lxor":
      return bitsOf(union(a, b));
    case "lsl": {
      const { low, high } = countOf(node, b, knowledge);
      return products(a, { low: 2 ** low, high: 2 ** high });
    }
    case "lsr":
    case "asr": {
      if (node.primitive === "lsr" && a.low < 0) return { low: -(2 ** 62), high: 2 ** 62 };
      const scale = 2 ** countOf(node, b, knowledge).low;
      return { low: Math.min(0, Math.floor(a.low / scale)), high: Math.max(0, Math.floor(a.high / scale)) };
    }
    case "multiply32":
      return UINT32;
  }
}

export function rangeOfConstant(constant: Constant): Range {
  const number = constant.kind === "int" ? Number(constant.value) : Number.NaN;
  return Number.isSafeInteger(number) ? { low: number, high: number } : ANY;
}

export function rangeOf(value: Expression, knowledge: Knowledge): Range | null {
  if (value.kind === "variable") return knowledge.variable(value.variable.id);
  if (value.kind === "constant") return rangeOfConstant(value.constant);
  if (value.kind === "conditional") {
    const [yes, no] = [rangeOf(value.yes, knowledge), rangeOf(value.no, knowledge)];
    return yes && no ? union(yes, no) : (yes ?? no);
  }
  if (value.kind === "primitive" && value.primitive === "string_length") return SIZE;
  if (!isIntegerCall(value)) return ANY;
  const [a, b = ANY] = value.args.map((arg) => rangeOf(arg, knowledge));
  if (!a || !b) return null;
  const { low, high } = resultOf(value, a, b, knowledge);
  // What is beyond the integers stops the program, so it is no one's operand.
  return { low: Math.min(ANY.high, Math.max(ANY.low, low)), high: Math.max(ANY.low, Math.min(ANY.high, high)) };
}
