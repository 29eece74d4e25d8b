// Code that builds types at run time.

import type { Type } from "../../core/type.ts";
import type { Signature } from "../../ir/declaration.ts";
import { BUILTIN, type ModuleId } from "../../ir/name.ts";
import { type BuiltinType, type PlainType, partsOf } from "../../ir/plain-type.ts";
import type { Shape } from "../../lower/form.ts";
import { threshold } from "../../threshold.ts";
import { declarationReference, weakReference } from "./names.ts";
import { call, type Js, join, js, pure, runtime } from "./tree.ts";
import { localOf, type Unit } from "./unit.ts";

export type AnyType = Shape | PlainType;
type Arrow = Extract<AnyType, { readonly kind: "arrow" }>;

export function builtinOf(type: AnyType | Type | null): BuiltinType | null {
  return type?.kind === "named" && type.name.module === BUILTIN ? (type.name.text as BuiltinType) : null;
}

/** The runtime's shape for each built-in type. One with parameters is a function of their shapes. */
const BUILTIN_SHAPES = {
  int: "int",
  float: "float",
  bool: "bool",
  string: "string",
  unit: "unit",
  empty: "empty",
  list: "listOf",
  array: "arrayOf",
  draft: "unknown",
  cell: "unknown",
} as const satisfies Record<BuiltinType, string>;

/** A built-in type without parameters. */
export function scalarOf(type: AnyType | Type | null): BuiltinType | null {
  return type?.kind === "named" && type.args.length === 0 ? builtinOf(type) : null;
}

/** The types of a declaration's constructors or fields. */
export function membersOf(
  type: Extract<AnyType, { kind: "named" }>["name"],
  signature: Signature,
): [string, PlainType | null][] {
  const { body } = signature.type(type);
  if (body.kind === "variant") return body.constructors.map(({ text, argument }) => [text, argument]);
  return body.kind === "record" ? body.fields.map((field) => [field.text, field.type]) : [];
}

export function holdsFunctions(types: readonly AnyType[], signature: Signature): boolean {
  const pending = [...types];
  const seen = new Set<string>();
  for (let type = pending.pop(); type; type = pending.pop()) {
    if (type.kind === "arrow") return true;
    for (const part of partsOf<AnyType>(type)) pending.push(part);
    if (type.kind !== "named" || type.name.module === BUILTIN || seen.has(type.name.key)) continue;
    seen.add(type.name.key);
    for (const [, member] of membersOf(type.name, signature)) if (member) pending.push(member);
  }
  return false;
}

/** The arguments of `arrow` and `expose`: JavaScript gives a curried function all its arguments at once. */
export function signatureCode(type: Arrow, part: (type: AnyType) => Js): Js[] {
  const groups: Js[] = [];
  let result: AnyType = type;
  for (; result.kind === "arrow"; result = result.result) {
    groups.push(js`[${join(result.parameters.map(part))}]`);
  }
  return [js`[${join(groups)}]`, part(result)];
}

/** JavaScript's parsers use stack for nesting, so a deep shape is built in steps of this many levels. */
const DEEPEST = threshold(50, 2);

/** A parameter of a declared type is `p0`, `p1` and so on. */
export function shapeCode(type: AnyType, home: ModuleId): Js {
  const steps: Js[] = [];
  let depth = 0;
  const part = (each: AnyType): Js => {
    const isCut = ++depth % DEEPEST === 0;
    const code = headCode(each, home, part);
    depth--;
    if (!isCut) return code;
    steps.push(js`const $s${`${steps.length}`} = ${code}; `);
    return `$s${steps.length - 1}`;
  };
  const whole = part(type);
  return steps.length === 0 ? whole : pure(js`(() => { ${steps}return ${whole}; })()`);
}

function headCode(type: AnyType, home: ModuleId, part: (type: AnyType) => Js): Js {
  if (type.kind === "variable") return localOf(type.variable);
  if (type.kind === "parameter") return `p${type.id}`;
  if (type.kind === "unknown") return runtime("unknown");
  if (type.kind === "weak") return weakReference(type.id);
  if (type.kind === "arrow")
    return pure(call(runtime("arrow"), [...signatureCode(type, part), ...(type.handler ? ["true"] : [])]));
  const parts = partsOf<AnyType>(type).map(part);
  if (type.kind === "tuple") return pure(call(runtime("tupleOf"), [js`[${join(parts)}]`]));
  const builtin = builtinOf(type);
  if (!builtin) return pure(call(declarationReference("type", type.name, home), parts));
  const name = BUILTIN_SHAPES[builtin];
  return parts.length === 0 || name === "unknown" ? runtime(name) : pure(call(runtime(name), parts));
}

function isClosed(type: AnyType): boolean {
  return type.kind !== "variable" && partsOf<AnyType>(type).every(isClosed);
}

/** A shape inside a function. One without variables is built once. */
export function shapeValue(unit: Unit, shape: Shape, finish = (code: Js): Js => code): Js {
  const code = finish(shapeCode(shape, unit.home));
  if (shape.kind === "unknown" || scalarOf(shape) || !isClosed(shape)) return code;
  const name = unit.name("shape");
  unit.constants.push({ code: js`const ${name} = ${code};` });
  return name;
}
