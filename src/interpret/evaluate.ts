// Values and patterns: the part of the semantics that has no effects.
import { CompilerFault, nth } from "../invariant.ts";
import type { Variable } from "../ir/name.ts";
import type { Constant, Pattern } from "../ir/pattern.ts";
import type { Binding, Value } from "../ir/term.ts";
import { compare } from "./compare.ts";
import { type Closure, type Datum, isKind, isList, type List, NIL, type Scope } from "./values.ts";

/** By the keys of their names. */
export type Globals = ReadonlyMap<string, Datum>;

export function extend(outer: Scope, variable: Variable, value: Datum): Scope {
  return { id: variable.id, value, outer };
}

export function lookUp(scope: Scope, variable: Variable): Datum {
  for (let link = scope; link; link = link.outer) if (link.id === variable.id) return link.value;
  throw new CompilerFault(`the variable ${variable.text}#${variable.id} is not in scope`);
}

export function extendRecursively(outer: Scope, bindings: readonly Binding[]): Scope {
  let scope = outer;
  const closures = bindings.map(({ variable, lambda }) => {
    const closure: Closure = { kind: "closure", lambda, scope };
    scope = extend(scope, variable, closure);
    return closure;
  });
  for (const closure of closures) closure.scope = scope;
  return scope;
}

function constantOf(constant: Constant): Datum {
  if (constant.kind === "unit") return null;
  return constant.kind === "string" ? constant.bytes : constant.value;
}

export function evaluateAll(values: readonly Value[], scope: Scope, globals: Globals): Datum[] {
  const data: Datum[] = [];
  for (const value of values) data.push(evaluate(value, scope, globals));
  return data;
}

export function evaluate(value: Value, scope: Scope, globals: Globals): Datum {
  switch (value.kind) {
    case "variable":
      return lookUp(scope, value.variable);
    case "global": {
      const datum = globals.get(value.name.key);
      if (datum === undefined) throw new CompilerFault(`${value.name.text} is used before it is defined`);
      return datum;
    }
    case "constant":
      return constantOf(value.constant);
    case "lambda":
      return { kind: "closure", lambda: value, scope };
    case "tuple":
      return { kind: "tuple", items: evaluateAll(value.items, scope, globals) };
    case "record":
      return { kind: "record", type: value.type, items: evaluateAll(value.fields, scope, globals) };
    case "construct": {
      const argument = value.argument ? evaluate(value.argument, scope, globals) : undefined;
      return { kind: "construct", type: value.type, tag: value.tag, argument };
    }
    case "list": {
      const rest = value.rest ? evaluate(value.rest, scope, globals) : NIL;
      if (!isList(rest)) throw new CompilerFault("the tail of a list is not a list");
      return evaluateAll(value.items, scope, globals).reduceRight<List>(
        (tail, head) => ({ kind: "cons", head, tail }),
        rest,
      );
    }
  }
}

/** The scope with the pattern's variables, or false if the value does not match. */
export function match(pattern: Pattern, value: Datum, outer: Scope): Scope | false {
  switch (pattern.kind) {
    case "wildcard":
      return outer;
    case "variable":
      return extend(outer, pattern.variable, value);
    case "alias":
      return match(pattern.pattern, value, extend(outer, pattern.variable, value));
    case "constant":
      return compare(constantOf(pattern.constant), value) === 0 && outer;
    case "or":
      return pattern.choices.some((choice) => match(choice, value, outer) !== false) && outer;
    case "construct":
      if (!isKind(value, "construct")) break;
      if (value.tag !== pattern.tag) return false;
      return pattern.argument ? match(pattern.argument, value.argument ?? null, outer) : outer;
    case "tuple":
    case "record": {
      if (!isKind(value, pattern.kind)) break;
      const parts = pattern.kind === "tuple" ? pattern.items : pattern.fields;
      let scope: Scope | false = outer;
      for (let index = 0; index < parts.length && scope !== false; index++) {
        scope = match(nth(parts, index), nth(value.items, index), scope);
      }
      return scope;
    }
    case "list": {
      if (!isList(value)) break;
      let list = value;
      let scope: Scope | false = outer;
      for (const item of pattern.items) {
        if (list.kind === "nil") return false;
        scope = match(item, list.head, scope);
        if (scope === false) return false;
        list = list.tail;
      }
      return pattern.rest ? match(pattern.rest, list, scope) : list.kind === "nil" && scope;
    }
    default:
      return pattern satisfies never;
  }
  throw new CompilerFault(`a ${pattern.kind} pattern met a value of another type`);
}
