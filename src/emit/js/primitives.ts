import { nth } from "../../invariant.ts";
import { isLibraryPrimitive } from "../../ir/library-primitives.ts";
import type { Constant } from "../../ir/pattern.ts";
import { type Comparison, isComparison } from "../../ir/primitive.ts";
import type { Expression, PrimitiveCall } from "../../lower/form.ts";
import { isAscii } from "./constants.ts";
import { libraryPrimitiveCode } from "./library-primitives.ts";
import { scalarOf, shapeValue } from "./shapes.ts";
import { binary, call, type Js, js, LEVEL, not, operand, operator, runtime } from "./tree.ts";
import type { Unit } from "./unit.ts";

function constantOf(value: Expression | undefined): Constant | null {
  return value?.kind === "constant" ? value.constant : null;
}

function integerOf(value: Expression | undefined): bigint | null {
  const constant = constantOf(value);
  return constant?.kind === "int" ? constant.value : null;
}

function relation(a: Js, primitive: Comparison, b: Js): Js {
  if (primitive === "=") return binary(a, "===", b, LEVEL.equality);
  return primitive === "<>" ? binary(a, "!==", b, LEVEL.equality) : binary(a, primitive, b, LEVEL.order);
}

/** JavaScript's own operator is right when one side is this. */
function comparesNatively(value: Expression, primitive: Comparison): boolean {
  const isEquality = primitive === "=" || primitive === "<>";
  if (value.kind === "list") return isEquality && value.items.length === 0 && !value.rest;
  const constant = constantOf(value);
  if (constant?.kind === "string") return isEquality || isAscii(constant.bytes);
  if (constant?.kind === "float") return isEquality && !Number.isNaN(constant.value);
  return constant?.kind === "int" || constant?.kind === "bool";
}

function comparison(unit: Unit, { at, args, shape }: PrimitiveCall, primitive: Comparison, a: Js, b: Js): Js {
  const isEquality = primitive === "=" || primitive === "<>";
  const scalar = scalarOf(shape);
  const isNative = scalar === "int" || scalar === "bool" || (scalar === "string" && isEquality);
  if (isNative || args.some((side) => comparesNatively(side, primitive))) return relation(a, primitive, b);
  if (isEquality && args.some((side) => side.kind === "construct" && !side.argument)) {
    return relation([operand(a), ".tag"], primitive, [operand(b), ".tag"]);
  }
  if (scalar === "float") return relation(call(runtime("compareFloats"), [a, b]), primitive, "0");
  if (scalar === "string") return relation(call(runtime("compareStrings"), [a, b]), primitive, "0");
  if (isEquality && (!shape || shape.kind === "unknown" || shape.kind === "variable")) {
    const equal = call(runtime("equal"), [a, b], at);
    return primitive === "=" ? equal : not(equal);
  }
  return relation(call(runtime("compare"), [shapeValue(unit, shape ?? { kind: "unknown" }), a, b], at), primitive, "0");
}

/** Turns -0 into 0. */
function unsigned(code: Js): Js {
  return binary(code, "+", "0", LEVEL.sum);
}

export function primitiveCode(unit: Unit, node: PrimitiveCall, args: readonly Js[]): Js {
  const { primitive, at } = node;
  const a = nth(args, 0);
  const b = args[1] ?? "";
  if (isComparison(primitive)) return comparison(unit, node, primitive, a, b);
  if (isLibraryPrimitive(primitive)) return libraryPrimitiveCode(primitive, args, at);
  const helper = (name: Parameters<typeof runtime>[0], ...given: readonly Js[]): Js => call(runtime(name), given, at);
  const integers = node.args.map(integerOf);
  const divisor = (): Js => (integers[1] ? b : helper("divisor", b));
  switch (primitive) {
    case "compare": {
      const scalar = scalarOf(node.shape);
      if (scalar === "int" || scalar === "float") return helper("compareFloats", a, b);
      if (scalar === "string") return call("Math.sign", [helper("compareStrings", a, b)]);
      return call("Math.sign", [helper("compare", shapeValue(unit, node.shape ?? { kind: "unknown" }), a, b)]);
    }
    case "+":
    case "-": {
      const accumulates = primitive === "+" && integers.every((each) => each === null);
      return helper(accumulates ? "exact" : "step", binary(a, primitive, b, LEVEL.sum));
    }
    case "*": {
      const product = binary(a, "*", b, LEVEL.product);
      return helper("exact", integers.some((each) => each !== null && each > 0n) ? product : unsigned(product));
    }
    case "/":
      return unsigned(call("Math.trunc", [binary(a, "/", divisor(), LEVEL.product)]));
    case "mod":
      return unsigned(binary(a, "%", divisor(), LEVEL.product));
    case "~-":
      return binary("0", "-", a, LEVEL.sum);
    case "land":
      // The low 32 bits are exact, and a small mask needs no others.
      if (integers.some((each) => each !== null && each >= 0n && each < 2n ** 31n))
        return binary(a, "&", b, LEVEL.bits);
      return helper(primitive, a, b);
    case "lor":
    case "lxor":
    case "lsl":
    case "lsr":
    case "asr":
    case "sub":
    case "echo":
      return helper(primitive, ...args);
    case "**":
      return helper("power", a, b);
    case "+.":
    case "-.":
      return binary(a, primitive.charAt(0), b, LEVEL.sum);
    case "*.":
    case "/.":
      return binary(a, primitive.charAt(0), b, LEVEL.product);
    case "~-.":
      return operator(LEVEL.unary, ["-", operand(a)]);
    case "abs":
    case "sqrt":
    case "exp":
    case "expm1":
    case "log":
    case "log1p":
    case "sin":
    case "cos":
    case "tan":
    case "asin":
    case "acos":
    case "atan":
      return call(`Math.${primitive}`, args);
    case "float_of_int":
      return a;
    case "int_of_float":
      return helper("intOfFloat", a);
    case "^":
      return binary(a, "+", b, LEVEL.sum);
    case "string_length":
      return helper("stringLength", a);
    case "string_of_int":
      return call("String", args);
    case "string_of_float":
      return helper("showFloat", a);
    case "to_string":
      if (scalarOf(node.shape) === "int" || scalarOf(node.shape) === "bool") return call("String", args);
      return helper("show", shapeValue(unit, node.shape ?? { kind: "unknown" }), a);
    case "cell":
      return objectCode(js`contents: ${a}`);
    case "read_cell":
      return [operand(a), ".contents"];
    case "write_cell":
      return operator(LEVEL.unary, js`void (${operand(a)}.contents = ${b})`);
  }
}

/** In brackets before a dot, where it could start a statement. */
export function objectCode(properties: Js): Js {
  return operator(LEVEL.unary, js`{ ${properties} }`);
}
