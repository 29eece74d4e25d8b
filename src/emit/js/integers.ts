// Integer arithmetic. JavaScript's bit operators see 32 bits, so each is used where the ranges show that to be all
// there is, or all that is wanted. Where they do not, a test at run time chooses between them and the runtime's.
import { nth } from "../../invariant.ts";
import type { Expression } from "../../lower/form.ts";
import { expressionParts } from "../../lower/walk.ts";
import { expression } from "./expressions.ts";
import {
  ANY,
  countOf,
  INT32,
  type IntegerCall,
  isBitwise,
  isIntegerCall,
  type Knowledge,
  type Range,
  rangeOf,
  resultOf,
  UINT32,
  within,
} from "./ranges.ts";
import { binary, call, type Js, join, js, LEVEL, operand, operator, runtime } from "./tree.ts";
import { localOf, type Unit } from "./unit.ts";

interface Attempt extends Knowledge {
  readonly unit: Unit;
  /** How many operations have been left to the runtime or to floating point. */
  slow: number;
  /** Inside a bit operation, which makes the tests for all of its parts. */
  isTested: boolean;
}

const BITS = { or: 5, xor: 6, and: LEVEL.bits, shift: 10 };

const BIT_OPERATORS = {
  land: ["&", BITS.and],
  lor: ["|", BITS.or],
  lxor: ["^", BITS.xor],
} as const;

function attemptOf(unit: Unit, unsignedIds?: ReadonlySet<number>, shortShifts?: ReadonlySet<Expression>): Attempt {
  const variable = (id: number): Range => (unsignedIds?.has(id) ? UINT32 : (unit.ranges.known.variable(id) ?? ANY));
  return { unit, variable, shortShifts, slow: 0, isTested: false };
}

function known(attempt: Attempt, value: Expression | undefined): Range {
  return (value && rangeOf(value, attempt)) ?? ANY;
}

/** Bit operators bind more loosely than anyone expects, so their operands are always in brackets. */
function bits(left: Js, symbol: string, right: Js, level: number): Js {
  return operator(level, [operand(left, LEVEL.unary), ` ${symbol} `, operand(right, LEVEL.unary)]);
}

function signed(code: Js): Js {
  return bits(code, "|", "0", BITS.or);
}

export function unsigned(code: Js): Js {
  return bits(code, ">>>", "0", BITS.shift);
}

function withoutMinusZero(code: Js): Js {
  return binary(code, "+", "0", LEVEL.sum);
}

function isWord({ unit }: Attempt, value: Expression): value is Expression & { kind: "variable" } {
  return value.kind === "variable" && unit.ranges.words.has(value.variable.id);
}

/** The low 32 bits by 32-bit operations, as a signed number, or null if the whole result has to be made first. */
function narrow(attempt: Attempt, node: IntegerCall): Js | null {
  const [left, right = left] = [nth(node.args, 0), node.args[1]];
  const [a, b] = [known(attempt, left), known(attempt, right)];
  const low = (value: Expression): Js => lowBits(attempt, value);
  const isShort = countOf(node, b, attempt).high < 32;
  if (!within(resultOf(node, a, b, attempt), ANY)) return null;
  switch (node.primitive) {
    case "land":
    case "lor":
    case "lxor": {
      if (node.primitive === "land" && b.low === UINT32.high && right.kind === "constant") return word(attempt, left);
      const [symbol, level] = BIT_OPERATORS[node.primitive];
      return bits(low(left), symbol, low(right), level);
    }
    case "+":
    case "-":
      return signed(binary(word(attempt, left), node.primitive, word(attempt, right), LEVEL.sum));
    case "*":
    case "multiply32":
      return call("Math.imul", [low(left), low(right)]);
    case "lsl":
      return isShort ? bits(low(left), "<<", low(right), BITS.shift) : null;
    case "lsr":
    case "asr": {
      if (isShort && within(a, INT32)) return bits(low(left), ">>", low(right), BITS.shift);
      if (!isShort || !within(a, UINT32)) return null;
      const shifted = bits(low(left), ">>>", low(right), BITS.shift);
      return countOf(node, b, attempt).low > 0 ? shifted : signed(shifted);
    }
    case "/":
    case "mod":
    case "~-":
    case "abs":
      return null;
  }
}

/** The value's low 32 bits, as a signed number. */
function word(attempt: Attempt, value: Expression): Js {
  if (isWord(attempt, value)) return localOf(value.variable);
  const range = known(attempt, value);
  if (value.kind === "constant" && range !== ANY) return operator(LEVEL.unary, `${range.low | 0}`);
  const code = isIntegerCall(value) ? narrow(attempt, value) : null;
  return code ?? (within(range, INT32) ? whole(attempt, value) : signed(whole(attempt, value)));
}

/** Some number with the value's low 32 bits, for an operator that takes no more. */
function lowBits(attempt: Attempt, value: Expression): Js {
  if (isWord(attempt, value) || value.kind === "constant") return word(attempt, value);
  return (isIntegerCall(value) ? narrow(attempt, value) : null) ?? whole(attempt, value);
}

/** A guess, on which only speed depends. */
function isLikelyLarge(attempt: Attempt, value: Expression, modulus: Range): boolean {
  if (within(known(attempt, value), INT32)) return false;
  if (isWord(attempt, value) || isBitwise(value)) return true;
  if (!isIntegerCall(value)) return false;
  if (value.primitive !== "*") return value.args.some((arg) => isLikelyLarge(attempt, arg, modulus));
  return modulus.high > 2 ** 24 || value.args.every((arg) => known(attempt, arg).high > 255);
}

function whole(attempt: Attempt, value: Expression): Js {
  if (!isIntegerCall(value)) return expression(attempt.unit, value);
  if (isBitwise(value) && !attempt.isTested) return tested(attempt.unit, value, whole);
  const { primitive, at } = value;
  const [left, right = left] = [nth(value.args, 0), value.args[1]];
  const [a, b] = [known(attempt, left), known(attempt, right)];
  const result = resultOf(value, a, b, attempt);
  const fits = within(result, INT32);
  const code = isBitwise(value) && (fits || within(result, UINT32)) ? narrow(attempt, value) : null;
  if (code) return fits ? code : unsigned(code);

  const [x, y] = [whole(attempt, left), value.args.length > 1 ? whole(attempt, right) : ""];
  const helper = (name: Parameters<typeof runtime>[0], ...args: readonly Js[]): Js => call(runtime(name), args, at);
  const checked = (name: "exact" | "step", sum: Js): Js => (within(result, ANY) ? sum : helper(name, sum));
  const divisor = (): Js => (b.low > 0 || b.high < 0 ? y : helper("divisor", y));
  if (isBitwise(value) || primitive === "*") attempt.slow++;
  switch (primitive) {
    case "+":
    case "-": {
      const accumulates = primitive === "+" && left.kind !== "constant" && right.kind !== "constant";
      return checked(accumulates ? "exact" : "step", binary(x, primitive, y, LEVEL.sum));
    }
    case "*": {
      const product = binary(x, "*", y, LEVEL.product);
      return checked(
        "exact",
        a.low > 0 || b.low > 0 || Math.min(a.low, b.low) >= 0 ? product : withoutMinusZero(product),
      );
    }
    case "/": {
      const quotient = binary(x, "/", divisor(), LEVEL.product);
      if (fits) return signed(quotient);
      return b.low > 0 ? helper("quotient", x, y) : withoutMinusZero(call("Math.trunc", [quotient]));
    }
    case "mod": {
      const isLarge = isLikelyLarge(attempt, left, b);
      const rest = isLarge ? helper("modulo", x, divisor()) : binary(x, "%", divisor(), LEVEL.product);
      // An engine that has once seen a small number in a float's clothing slows down all that is done with it.
      return fits ? signed(rest) : isLarge ? rest : withoutMinusZero(rest);
    }
    case "~-":
      return binary("0", "-", x, LEVEL.sum);
    case "abs":
      return call("Math.abs", [x]);
    case "lsl": {
      const count = countOf(value, b, attempt);
      if (count.high > 31 && right.kind !== "constant") return helper("lsl", x, y);
      if (right.kind === "constant" && b.low !== count.high) return helper("lsl", x, y);
      const scale = right.kind === "constant" ? `${2 ** count.low}` : unsigned(bits("1", "<<", y, BITS.shift));
      return checked("exact", binary(x, "*", scale, LEVEL.product));
    }
    case "land":
    case "lor":
    case "lxor":
    case "lsr":
    case "asr":
      return helper(primitive, x, y);
    case "multiply32":
      return unsigned(call("Math.imul", [x, y]));
  }
}

/**
 * x lxor (x lsr 7)  ⟶  x >>> 0 === x ? (x ^ x >>> 7) >>> 0 : $lxor(x, $lsr(x, 7))
 *
 * The test stands where it is used, so an engine that has never seen it fail compiles no second branch.
 */
function tested(unit: Unit, root: IntegerCall, print: (attempt: Attempt, value: Expression) => Js): Js {
  const general: Attempt = { ...attemptOf(unit), isTested: true };
  const slow = print(general, root);
  if (general.slow === 0 || unit.environment.coverage) return slow;
  const unsignedIds = new Set<number>();
  const shortShifts = new Set<Expression>();
  const tests: Js[] = [];
  // Only what has no branch or function in it is printed twice.
  const isSimple = (value: Expression): boolean =>
    value.kind !== "conditional" && value.kind !== "lambda" && expressionParts(value).every(isSimple);

  function collect(value: Expression): void {
    if (value.kind === "variable" && !within(known(general, value), UINT32) && !unsignedIds.has(value.variable.id)) {
      const local = localOf(value.variable);
      unsignedIds.add(value.variable.id);
      tests.push(binary(unsigned(local), "===", local, LEVEL.equality));
    }
    if (!isIntegerCall(value)) return;
    const [left, count] = [nth(value.args, 0), value.args[1]];
    collect(left);
    if (!count) return;
    if (value.primitive !== "lsl" && value.primitive !== "lsr" && value.primitive !== "asr") collect(count);
    else if (count.kind !== "constant" && countOf(value, known(general, count), general).high > 31) {
      shortShifts.add(value);
      tests.push(binary(bits(lowBits({ ...general }, count), "&", "32", BITS.and), "===", "0", LEVEL.equality));
    }
  }

  if (!isSimple(root)) return slow;
  collect(root);
  const hopeful: Attempt = { ...attemptOf(unit, unsignedIds, shortShifts), isTested: true };
  const fast = print(hopeful, root);
  return hopeful.slow < general.slow
    ? operator(LEVEL.conditional, js`${join(tests, " && ")} ? ${fast} : ${slow}`)
    : slow;
}

export function integerCode(unit: Unit, node: IntegerCall): Js {
  return whole(attemptOf(unit), node);
}

/** What a word is given, for a value that is within its range. */
export function wordCode(unit: Unit, value: Expression): Js {
  return isIntegerCall(value) && isBitwise(value) ? tested(unit, value, word) : word(attemptOf(unit), value);
}
