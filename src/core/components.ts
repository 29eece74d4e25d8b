// The types of the parts of data, shared by elaboration and the checker.
import { CompilerFault, nth, present } from "../invariant.ts";
import type { Variable } from "../ir/name.ts";
import type { Constant, Pattern } from "../ir/pattern.ts";
import { BOOL, FLOAT, INT, isBuiltin, STRING, UNIT } from "../ir/plain-type.ts";
import { type Reading, readType } from "./declared.ts";
import { declaredType, sameType, type Type } from "./type.ts";

const CONSTANT_TYPES: Readonly<Record<Constant["kind"], Type>> = {
  unit: declaredType(UNIT),
  bool: declaredType(BOOL),
  int: declaredType(INT),
  float: declaredType(FLOAT),
  string: declaredType(STRING),
};

export const UNIT_TYPE: Type = CONSTANT_TYPES.unit;

export function constantType(constant: Constant): Type {
  return CONSTANT_TYPES[constant.kind];
}

export function itemTypes(type: Type, count: number): readonly Type[] {
  if (type.kind !== "tuple" || type.items.length !== count) throw new CompilerFault(`not a tuple of ${count}`);
  return type.items;
}

export function elementType(type: Type): Type {
  if (type.kind !== "named" || !isBuiltin(type, "list")) throw new CompilerFault("not a list");
  return nth(type.args, 0);
}

export function argumentType(type: Type, tag: number, reading: Reading): Type | null {
  const body = type.kind === "named" ? reading.type(type.name).body : null;
  if (type.kind !== "named" || body?.kind !== "variant") throw new CompilerFault("not a variant");
  const { argument } = nth(body.constructors, tag);
  return argument && readType(argument, type.args, reading, type.dirt);
}

export function fieldTypes(type: Type, reading: Reading): readonly Type[] {
  const body = type.kind === "named" ? reading.type(type.name).body : null;
  if (type.kind !== "named" || body?.kind !== "record") throw new CompilerFault("not a record");
  return body.fields.map((field) => readType(field.type, type.args, reading, type.dirt));
}

/** Gives each variable of a pattern its type, when the whole has `type`. */
export function bindPattern(
  pattern: Pattern,
  type: Type,
  reading: Reading,
  bind: (variable: Variable, type: Type) => void,
  visit?: (pattern: Pattern, type: Type) => void,
): void {
  visit?.(pattern, type);
  const go = (part: Pattern, partType: Type): void => bindPattern(part, partType, reading, bind, visit);
  const each = (parts: readonly Pattern[], types: readonly Type[]): void => {
    for (const [index, part] of parts.entries()) go(part, nth(types, index));
  };
  switch (pattern.kind) {
    case "wildcard":
      break;
    case "constant":
      if (!sameType(constantType(pattern.constant), type)) throw new CompilerFault("a constant of another type");
      break;
    case "variable":
      bind(pattern.variable, type);
      break;
    case "alias":
      go(pattern.pattern, type);
      bind(pattern.variable, type);
      break;
    case "tuple":
      each(pattern.items, itemTypes(type, pattern.items.length));
      break;
    case "list":
      for (const item of pattern.items) go(item, elementType(type));
      if (pattern.rest) go(pattern.rest, type);
      break;
    case "construct":
      if (pattern.argument) go(pattern.argument, present(argumentType(type, pattern.tag, reading), "argument"));
      break;
    case "record":
      each(pattern.fields, fieldTypes(type, reading));
      break;
    case "or":
      for (const choice of pattern.choices) go(choice, type);
      break;
    default:
      pattern satisfies never;
  }
}
