import { CompilerFault, nth } from "../../invariant.ts";
import { isLibraryPrimitive } from "../../ir/library-primitives.ts";
import { isComparison } from "../../ir/primitive.ts";
import type { PrimitiveCall } from "../../lower/form.ts";
import { comparisonCode, orderCode } from "./comparisons.ts";
import { expressions } from "./expressions.ts";
import { integerCode } from "./integers.ts";
import { objectCode } from "./layout.ts";
import { libraryPrimitiveCode } from "./library-primitives.ts";
import { isIntegerPrimitive } from "./ranges.ts";
import { isOneByte } from "./scan.ts";
import { scalarOf, shapeValue } from "./shapes.ts";
import { binary, call, type Js, js, LEVEL, operand, operator, runtime } from "./tree.ts";
import { localOf, type Unit } from "./unit.ts";

export function primitiveCode(unit: Unit, node: PrimitiveCall): Js {
  const { primitive, at } = node;
  if (isIntegerPrimitive(primitive)) return integerCode(unit, { ...node, primitive });
  const args = expressions(unit, node.args);
  const a = nth(args, 0);
  const b = args[1] ?? "";
  if (isComparison(primitive)) return comparisonCode(unit, node, primitive, a, b);
  if (isLibraryPrimitive(primitive)) return libraryPrimitiveCode(primitive, args, at);
  const helper = (name: Parameters<typeof runtime>[0], ...given: readonly Js[]): Js => call(runtime(name), given, at);
  switch (primitive) {
    case "compare":
      return orderCode(unit, node, a, b);
    case "sub": {
      const length = unit.lengths.get(node);
      if (length) return helper("measuredByte", a, b, localOf(length));
      return isOneByte(node) ? helper("subByte", a, b) : helper("sub", ...args);
    }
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
