// `=`, `<` and their kin, and `compare`, each by the quickest means that is right for its type.
import { nth } from "../../invariant.ts";
import type { Comparison } from "../../ir/primitive.ts";
import type { Expression, PrimitiveCall } from "../../lower/form.ts";
import { comparatorOf } from "./comparators.ts";
import { isAscii } from "./constants.ts";
import { scalarOf, shapeValue } from "./shapes.ts";
import { binary, call, isLocal, type Js, js, LEVEL, not, operand, operator, runtime } from "./tree.ts";
import type { Unit } from "./unit.ts";

function relation(a: Js, primitive: Comparison, b: Js): Js {
  if (primitive === "=") return binary(a, "===", b, LEVEL.equality);
  return primitive === "<>" ? binary(a, "!==", b, LEVEL.equality) : binary(a, primitive, b, LEVEL.order);
}

/** JavaScript's own operator is right when one side is this. */
function comparesNatively(value: Expression, isEquality: boolean): boolean {
  if (value.kind === "list") return isEquality && value.items.length === 0 && !value.rest;
  const constant = value.kind === "constant" ? value.constant : null;
  if (constant?.kind === "string") return isEquality || isAscii(constant.bytes);
  if (constant?.kind === "float") return isEquality && !Number.isNaN(constant.value);
  return constant?.kind === "int" || constant?.kind === "bool";
}

/** The code of a constant that is one ASCII character. */
function characterOf(value: Expression): Js | null {
  const bytes = value.kind === "constant" && value.constant.kind === "string" ? value.constant.bytes : "";
  return bytes.length === 1 ? `${bytes.charCodeAt(0)}` : null;
}

/** Engines order strings by a call, even those of one character, which are what a lexer asks about. */
function characterOrder(args: readonly Expression[], primitive: Comparison, a: Js, b: Js): Js | null {
  const [left, right] = [characterOf(nth(args, 0)), characterOf(nth(args, 1))];
  const text = left ? b : a;
  if (!(left ?? right) || !isLocal(text)) return null;
  const code = js`${text}.charCodeAt(0)`;
  const quick = relation(left ?? code, primitive, right ?? code);
  return operator(LEVEL.conditional, js`${text}.length === 1 ? ${quick} : ${relation(a, primitive, b)}`);
}

/** Gives -1, 0 or 1. */
export function orderCode(unit: Unit, { at, shape }: PrimitiveCall, a: Js, b: Js): Js {
  const scalar = scalarOf(shape);
  if (scalar === "int" || scalar === "float") return call(runtime("compareFloats"), [a, b]);
  if (scalar === "string") return call(runtime("compareStrings"), [a, b]);
  const comparator = shape && comparatorOf(shape);
  if (comparator) return call(comparator, [a, b, "0"], at);
  return call(runtime("compare"), [shapeValue(unit, shape ?? { kind: "unknown" }), a, b], at);
}

export function comparisonCode(unit: Unit, node: PrimitiveCall, primitive: Comparison, a: Js, b: Js): Js {
  const { at, args, shape } = node;
  const isEquality = primitive === "=" || primitive === "<>";
  const scalar = scalarOf(shape);
  const quick = isEquality || unit.environment.coverage ? null : characterOrder(args, primitive, a, b);
  if (quick) return quick;
  const isNative = scalar === "int" || scalar === "bool" || (scalar === "string" && isEquality);
  if (isNative || args.some((side) => comparesNatively(side, isEquality))) return relation(a, primitive, b);
  if (isEquality && args.some((side) => side.kind === "construct" && !side.argument)) {
    return relation([operand(a), ".tag"], primitive, [operand(b), ".tag"]);
  }
  if (isEquality && (!shape || shape.kind === "unknown" || shape.kind === "variable")) {
    const equal = call(runtime("equal"), shape?.kind === "variable" ? [a, b, shapeValue(unit, shape)] : [a, b], at);
    return primitive === "=" ? equal : not(equal);
  }
  return relation(orderCode(unit, node, a, b), primitive, "0");
}
