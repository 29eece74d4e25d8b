import { CompilerFault, nth } from "../../invariant.ts";
import { isLibraryPrimitive } from "../../ir/library-primitives.ts";
import type { Constant } from "../../ir/pattern.ts";
import { type Comparison, isComparison } from "../../ir/primitive.ts";
import type { Expression, PrimitiveCall } from "../../lower/form.ts";
import { isAscii } from "./constants.ts";
import { expressions } from "./expressions.ts";
import { integerCode } from "./integers.ts";
import { libraryPrimitiveCode } from "./library-primitives.ts";
import { isIntegerPrimitive } from "./ranges.ts";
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

export function primitiveCode(unit: Unit, node: PrimitiveCall): Js {
  const { primitive, at } = node;
  if (isIntegerPrimitive(primitive)) return integerCode(unit, { ...node, primitive });
  const args = expressions(unit, node.args);
  const a = nth(args, 0);
  const b = args[1] ?? "";
  if (isComparison(primitive)) return comparison(unit, node, primitive, a, b);
  if (isLibraryPrimitive(primitive)) return libraryPrimitiveCode(primitive, args, at);
  const helper = (name: Parameters<typeof runtime>[0], ...given: readonly Js[]): Js => call(runtime(name), given, at);
  switch (primitive) {
    case "compare": {
      const scalar = scalarOf(node.shape);
      if (scalar === "int" || scalar === "float") return helper("compareFloats", a, b);
      if (scalar === "string") return call("Math.sign", [helper("compareStrings", a, b)]);
      return call("Math.sign", [helper("compare", shapeValue(unit, node.shape ?? { kind: "unknown" }), a, b)]);
    }
    case "sub":
      return integerOf(node.args[2]) === 1n ? helper("subByte", a, b) : helper("sub", ...args);
    case "echo":
    case "discarder":
      return helper(primitive, ...args);
    case "protect":
    case "attempt":
    case "tasks":
      throw new CompilerFault(`${primitive} may signal, so it is no expression`);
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
      return helper("concat", a, b);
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
