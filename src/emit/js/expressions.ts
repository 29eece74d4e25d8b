import { nth } from "../../invariant.ts";
import type { Signature } from "../../ir/declaration.ts";
import type { Name } from "../../ir/name.ts";
import { type Expression, type Global, globalKey, type Shape } from "../../lower/form.ts";
import { threshold } from "../../threshold.ts";
import { comparatorOf } from "./comparators.ts";
import { constantCode } from "./constants.ts";
import { unsigned, wordCode } from "./integers.ts";
import { type Flat, flatCode, objectCode } from "./layout.ts";
import { globalReference, propertyKey, tagReference } from "./names.ts";
import { primitiveCode } from "./primitives.ts";
import { shapeValue } from "./shapes.ts";
import {
  binary,
  call,
  isLocal,
  type Js,
  join,
  js,
  LEVEL,
  not,
  operand,
  operator,
  pure,
  quote,
  runtime,
} from "./tree.ts";
import { addClosure, closureOf, localOf, type Unit } from "./unit.ts";

/** A longer list is built from an array, so that its length is not nesting. */
export const MAX_NESTED_ITEMS = threshold(4, 2);

/** The name of a constructor or a field. */
export function memberName(signature: Signature, type: Name, index: number): string {
  const { body } = signature.type(type);
  if (body.kind === "variant") return nth(body.constructors, index).text;
  return nth(body.kind === "record" ? body.fields : [], index).text;
}

export function listCode(items: readonly Js[], rest: Js): Js {
  if (items.length > MAX_NESTED_ITEMS) return call(runtime("list"), [js`[${join(items)}]`, rest]);
  return items.reduceRight((tail, head) => objectCode(js`head: ${head}, tail: ${tail}`), rest);
}

export function globalCode(unit: Unit, global: Global): Js {
  const member = unit.members.get(globalKey(global));
  if (member) return member.name;
  const { quiet, closed } = unit.environment.summary(global);
  unit.quiet &&= quiet;
  unit.closed &&= closed;
  return globalReference(global, unit.home);
}

function conditionalCode(test: Js, yes: Js, no: Js): Js {
  if (yes === "false") return no === "true" ? not(test) : binary(not(test), "&&", no, LEVEL.and);
  if (yes === "true")
    return no === "false" ? test : operator(LEVEL.or, [operand(test, LEVEL.or), " || ", operand(no, LEVEL.or)]);
  if (no === "false") return operator(LEVEL.and, [operand(test, LEVEL.and), " && ", operand(yes, LEVEL.and)]);
  return operator(LEVEL.conditional, js`${operand(test, LEVEL.or)} ? ${yes} : ${no}`);
}

export function expressions(unit: Unit, values: readonly Expression[]): Js[] {
  const codes: Js[] = [];
  for (const value of values) codes.push(expression(unit, value));
  return codes;
}

function flatValue(unit: Unit, tag: string, flat: Flat, argument: Expression): Js {
  if (argument.kind === "tuple") return flatCode(tag, flat, expressions(unit, argument.items));
  const tuple = expression(unit, argument);
  const from = (source: Js): Js =>
    flatCode(
      tag,
      flat,
      Array.from({ length: flat.count }, (_, index) => [source, `[${index}]`]),
    );
  return isLocal(tuple) ? from(tuple) : js`(($items) => (${from("$items")}))(${tuple})`;
}

/** A shape for polymorphic code, which compares by the function that it finds there. */
function givenShape(unit: Unit, shape: Shape): Js {
  const comparator = comparatorOf(shape);
  return shapeValue(unit, shape, (code) => (comparator ? pure(call(runtime("ordered"), [code, comparator])) : code));
}

export function argumentsOf(unit: Unit, callee: Expression, args: readonly Expression[]): Js[] {
  const { words, wordTakers } = unit.ranges;
  const parameters = callee.kind === "variable" ? wordTakers.get(callee.variable.id) : undefined;
  if (!parameters) return expressions(unit, args);
  return args.map((arg, index) => (words.has(nth(parameters, index).id) ? wordCode : expression)(unit, arg));
}

export function expression(unit: Unit, value: Expression): Js {
  switch (value.kind) {
    case "variable": {
      const routine = unit.lifted.get(value.variable.id);
      if (routine) return closureOf(unit, routine);
      return unit.ranges.words.has(value.variable.id) ? unsigned(localOf(value.variable)) : localOf(value.variable);
    }
    case "global":
      return globalCode(unit, value.global);
    case "constant":
      return constantCode(value.constant, value.at);
    case "lambda":
      return closureOf(unit, addClosure(unit, "", value));
    case "primitive":
      return primitiveCode(unit, value);
    case "tuple":
      return ["[", join(expressions(unit, value.items)), "]"];
    case "list":
      return listCode(expressions(unit, value.items), value.rest ? expression(unit, value.rest) : "null");
    case "construct": {
      const tag = memberName(unit.environment, value.type, value.tag);
      const flat = unit.layouts.flat(value.type, value.tag);
      if (flat && value.argument) return flatValue(unit, tag, flat, value.argument);
      return value.argument
        ? objectCode(js`tag: ${quote(tag)}, value: ${expression(unit, value.argument)}`)
        : tagReference(tag);
    }
    case "record": {
      const key = (index: number): string => propertyKey(memberName(unit.environment, value.type, index));
      return objectCode(join(expressions(unit, value.fields).map((field, index) => [key(index), ": ", field])));
    }
    case "conditional":
      return conditionalCode(expression(unit, value.test), expression(unit, value.yes), expression(unit, value.no));
    case "cast":
      return expression(unit, value.value);
    case "shape":
      return givenShape(unit, value.shape);
  }
}
