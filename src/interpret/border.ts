// Values between the interpreter and JavaScript, in the forms that docs/javascript.md gives.

import { refusePromise } from "../../runtime-js/host-values.ts";
import { mismatch } from "../../runtime-js/shapes.ts";
import { CompilerFault, nth } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import { qualifiedName } from "../ir/module.ts";
import { type BuiltinType, isBuiltin, type PlainType, partsOf } from "../ir/plain-type.ts";
import { give } from "./stack.ts";
import { type Datum, HostError, isKind, isList, type List, NIL, RunError } from "./values.ts";
import { fromBytes, toBytes } from "./world.ts";

export interface Border {
  readonly signature: Signature;
  /** Runs an Eff function for JavaScript, outside every handler. */
  apply(callee: Datum, argument: Datum): Datum;
}

type Arrow = Extract<PlainType, { readonly kind: "arrow" }>;
type Named = Extract<PlainType, { readonly kind: "named" }>;
type Fields = Record<string, unknown>;

function substitute(type: PlainType, args: readonly PlainType[]): PlainType {
  const all = (parts: readonly PlainType[]): PlainType[] => parts.map((part) => substitute(part, args));
  if (type.kind === "parameter") return nth(args, type.id);
  if (type.kind === "arrow")
    return { ...type, parameters: all(type.parameters), result: substitute(type.result, args) };
  return type.kind === "named"
    ? { ...type, args: all(type.args) }
    : type.kind === "tuple"
      ? { ...type, items: all(type.items) }
      : type;
}

/** Crosses a part later and hands it over, so that a deep value takes no stack. */
type Later<From, To> = (value: From, type: PlainType, put: (crossed: To) => void) => void;

function crossing<From, To>(
  value: From,
  type: PlainType,
  head: (value: From, type: PlainType, later: Later<From, To>) => To,
): To {
  const pending: (() => void)[] = [];
  const later: Later<From, To> = (part, of, put) => void pending.push(() => put(head(part, of, later)));
  const whole = head(value, type, later);
  // The list grows while it is read.
  for (const task of pending) task();
  return whole;
}

function eachLater<From, To>(
  items: readonly From[],
  typeAt: (index: number) => PlainType,
  later: Later<From, To>,
): To[] {
  const crossed = new Array<To>(items.length);
  for (const [index, item] of items.entries())
    later(item, typeAt(index), (part) => {
      crossed[index] = part;
    });
  return crossed;
}

function spineOf(type: Arrow): { parameters: PlainType[]; result: PlainType } {
  const parameters: PlainType[] = [];
  let result: PlainType = type;
  for (; result.kind === "arrow"; result = result.result) parameters.push(nth(result.parameters, 0));
  return { parameters, result };
}

/** What JavaScript holds of an opaque type, and of data at a type variable. */
const handles = new WeakMap<object, { readonly datum: Datum; readonly type: PlainType }>();

function handleOf(datum: Datum, type: PlainType): object {
  const handle = Object.freeze({});
  handles.set(handle, { datum, type });
  return handle;
}

function agrees(left: PlainType, right: PlainType): boolean {
  if (left.kind === "parameter" || right.kind === "parameter") return true;
  if (left.kind !== right.kind || partsOf(left).length !== partsOf(right).length) return false;
  if (left.kind === "named" && right.kind === "named" && left.name.key !== right.name.key) return false;
  return partsOf(left).every((part, index) => agrees(part, nth(partsOf(right), index)));
}

const encode = (text: string): string => fromBytes(new TextEncoder().encode(text));
const decode = (bytes: string): string => new TextDecoder("utf-8", { ignoreBOM: true }).decode(toBytes(bytes));

/** At a type variable only the value itself says what it is. A whole float is boxed, so that it returns as no int. */
function untypedOut(datum: Datum, type: PlainType): unknown {
  if (typeof datum === "string") return decode(datum);
  if (typeof datum === "bigint") return Number.isSafeInteger(Number(datum)) ? Number(datum) : datum;
  if (typeof datum === "number") return Number.isSafeInteger(datum) ? Object(datum) : datum;
  if (datum === null || typeof datum === "boolean") return datum ?? undefined;
  return isKind(datum, "foreign") ? datum.value : handleOf(datum, type);
}

function untypedIn(value: unknown): Datum {
  if (typeof value === "string") return encode(value);
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (value instanceof Number) return Number(value);
  if (value === undefined || typeof value === "boolean" || typeof value === "bigint") return value ?? null;
  return handles.get(value as object)?.datum ?? { kind: "foreign", value };
}

function itemsOf(datum: Datum): readonly Datum[] {
  if (isKind(datum, "tuple") || isKind(datum, "record") || isKind(datum, "array")) return datum.items;
  if (!isList(datum)) throw new CompilerFault("a value does not have its external's type");
  const items: Datum[] = [];
  for (let list: List = datum; list.kind === "cons"; list = list.tail) items.push(list.head);
  return items;
}

function exposed(callee: Datum, type: Arrow, where: string, border: Border): (...args: unknown[]) => unknown {
  const { parameters, result } = spineOf(type);
  const name = `a function in ${where}`;
  return (...args) => {
    const given = parameters.map((of, index) => inward(args[index], of, `argument ${index + 1} of ${name}`, border));
    const value = given.reduce((partial, argument) => border.apply(partial, argument), callee);
    return outward(value, result, `the result of ${name}`, border);
  };
}

function outward(whole: Datum, wholeType: PlainType, where: string, border: Border): unknown {
  return crossing<Datum, unknown>(whole, wholeType, (datum, type, later) => {
    if (type.kind === "arrow") return exposed(datum, type, where, border);
    if (type.kind === "tuple") return eachLater(itemsOf(datum), (index) => nth(type.items, index), later);
    if (type.kind !== "named") return untypedOut(datum, type);
    const { visibility, body } = border.signature.type(type.name);
    if (visibility && body.kind !== "builtin") return handleOf(datum, type);
    const fields: Fields = {};
    const field = (key: string, part: Datum, of: PlainType): void =>
      later(part, substitute(of, type.args), (value) =>
        Object.defineProperty(fields, key, { value, enumerable: true, writable: true, configurable: true }),
      );
    if (body.kind === "record") {
      for (const [index, each] of body.fields.entries()) field(each.text, nth(itemsOf(datum), index), each.type);
      return fields;
    }
    if (body.kind === "variant" && isKind(datum, "construct")) {
      const { text, argument } = nth(body.constructors, datum.tag);
      if (argument) field("value", datum.argument ?? null, argument);
      return Object.assign(fields, { tag: text });
    }
    if (isList(datum) || isKind(datum, "array")) return eachLater(itemsOf(datum), () => nth(type.args, 0), later);
    if (typeof datum === "bigint" && !Number.isSafeInteger(Number(datum)))
      throw new RunError(`integer overflow in ${where}: JavaScript's integers end at 2^53 - 1`);
    return typeof datum === "number" ? datum : untypedOut(datum, type);
  });
}

/** Like `void` in TypeScript, a `unit` result may be anything. */
export function accept(value: unknown, type: PlainType, where: string, border: Border): Datum {
  return isBuiltin(type, "unit") ? null : inward(value, type, where, border);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A failed check stops the program, as it does on the JavaScript target. */
export function checked<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof TypeError ? new RunError(error.message) : error;
  }
}

/** A JavaScript function as an Eff one, which calls it once it has all its arguments. */
export function adopted(callee: (...args: unknown[]) => unknown, type: Arrow, where: string, border: Border): Datum {
  const { parameters, result } = spineOf(type);
  function finish(args: readonly unknown[]): Datum {
    let value: unknown;
    try {
      value = callee(...args);
    } catch (error) {
      throw new HostError(messageOf(error));
    }
    const place = `the result of ${where}`;
    return checked(() => accept(refusePromise(value, place), result, place, border));
  }
  const from = (earlier: readonly unknown[]): Datum => ({
    kind: "continuation",
    call(_machine, argument) {
      const args = [...earlier, outward(argument, nth(parameters, earlier.length), `an argument of ${where}`, border)];
      return give(args.length < parameters.length ? from(args) : finish(args));
    },
  });
  return from([]);
}

function builtinIn(
  value: unknown,
  type: Named,
  refuse: (expected: string) => never,
  later: Later<unknown, Datum>,
): Datum {
  switch (type.name.text as BuiltinType) {
    case "int":
      return Number.isSafeInteger(value) ? BigInt(value as number) : refuse("an int");
    case "float":
      return typeof value === "number" ? value : refuse("a number");
    case "bool":
      return typeof value === "boolean" ? value : refuse("a boolean");
    case "string":
      return typeof value === "string" ? encode(value) : refuse("a string");
    case "unit":
      return value === undefined ? null : refuse("undefined");
    case "array":
      return Array.isArray(value)
        ? { kind: "array", items: eachLater(value, () => nth(type.args, 0), later) }
        : refuse("an array");
    case "list": {
      if (!Array.isArray(value)) return refuse("an array");
      const cells = Array.from(value, (item) => {
        const cell = { kind: "cons" as const, head: null as Datum, tail: NIL };
        later(item, nth(type.args, 0), (head) => Object.assign(cell, { head }));
        return cell;
      });
      return cells.reduceRight<List>((tail, cell) => Object.assign(cell, { tail }), NIL);
    }
    case "empty":
    case "cell":
    case "draft":
      return refuse("no value (its type is empty)");
  }
}

function inward(whole: unknown, wholeType: PlainType, where: string, border: Border): Datum {
  return crossing<unknown, Datum>(whole, wholeType, (value, type, later) => {
    const refuse = (expected: string, found = value): never => mismatch(found, expected, { where });
    if (type.kind === "arrow")
      return typeof value === "function"
        ? adopted((...args) => value(...args), type, where, border)
        : refuse("a function");
    if (type.kind === "tuple") {
      if (!Array.isArray(value) || value.length !== type.items.length)
        return refuse(`an array of ${type.items.length}`);
      return { kind: "tuple", items: eachLater(value, (index) => nth(type.items, index), later) };
    }
    if (type.kind !== "named") return untypedIn(value);
    const { visibility, body, external } = border.signature.type(type.name);
    if (external) return { kind: "foreign", value };
    if (visibility) {
      const held = handles.get(value as object);
      return held && held.type.kind === "named" && agrees(held.type, type)
        ? held.datum
        : refuse(`a handle of ${qualifiedName(type.name)}`);
    }
    const fields = (typeof value === "object" ? value : null) as Fields | null;
    const member = (key: string, of: PlainType): unknown => {
      const mayLack = isBuiltin(of, "unit") || of.kind === "parameter";
      return fields?.[key] === undefined && !mayLack
        ? mismatch(undefined, `the field ${key}`, { where })
        : fields?.[key];
    };
    if (body.kind === "record") {
      if (!fields) return refuse(`an object with the fields ${body.fields.map(({ text }) => text).join(", ")}`);
      const types = body.fields.map((field) => substitute(field.type, type.args));
      const parts = body.fields.map(({ text }, index) => member(text, nth(types, index)));
      return { kind: "record", type: type.name, items: eachLater(parts, (index) => nth(types, index), later) };
    }
    if (body.kind !== "variant") return builtinIn(value, type, refuse, later);
    const tag = body.constructors.findIndex(({ text }) => text === fields?.tag);
    if (tag < 0)
      return refuse(
        `an object with the tag ${body.constructors.map(({ text }) => text).join(" or ")}`,
        fields?.tag ?? value,
      );
    const made = { kind: "construct" as const, type: type.name, tag, argument: undefined as Datum | undefined };
    const declared = nth(body.constructors, tag).argument;
    const of = declared && substitute(declared, type.args);
    if (of) later(member("value", of), of, (argument) => Object.assign(made, { argument }));
    return made;
  });
}
