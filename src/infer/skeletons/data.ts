// Tuples, lists, constructors and records have the same rules as patterns and as values.
import type { Span } from "../../diagnostics/span.ts";
import { nth } from "../../invariant.ts";
import { BUILTIN, makeName, type Name } from "../../ir/name.ts";
import type { Pattern } from "../../ir/pattern.ts";
import type { TypeNode } from "./graph.ts";
import { componentTypes, withHead } from "./instantiate.ts";
import { annotated, bind, expect, type Reason, type State, settle, tryUnify } from "./state.ts";

type Data<Part> =
  | { readonly kind: "tuple"; readonly items: readonly Part[] }
  | { readonly kind: "list"; readonly items: readonly Part[]; readonly rest: Part | null }
  | { readonly kind: "construct"; readonly type: Name; readonly tag: number; readonly argument: Part | null }
  | { readonly kind: "record"; readonly at: Span; readonly type: Name; readonly fields: readonly Part[] };

interface Layout<Part> {
  readonly type: TypeNode;
  readonly parts: readonly Part[];
  readonly partTypes: readonly TypeNode[];
}

const LIST = makeName(BUILTIN, "list");

/** The type of some data and of its parts, taken from `expected` as far as that fits. */
export function layOut<Part>(state: State, data: Data<Part>, expected: TypeNode): Layout<Part> {
  if (data.kind === "tuple") {
    const type = withHead(expected, "tuple", data.items.length);
    return { type, parts: data.items, partTypes: type.parts };
  }
  if (data.kind === "list") {
    const type = withHead(expected, "named", 1, LIST);
    const partTypes = data.items.map(() => nth(type.parts, 0));
    if (data.rest === null) return { type, parts: data.items, partTypes };
    return { type, parts: [...data.items, data.rest], partTypes: [...partTypes, type] };
  }
  const undecided = data.kind === "record" && state.overloading?.record(data, expected);
  if (undecided) return { type: expected, parts: data.fields, partTypes: undecided };
  const declaration = state.types.declaration(data.type);
  const type = withHead(expected, "named", declaration.variances.length, data.type);
  const instance = [...type.parts];
  const components = componentTypes(declaration, data.kind === "construct" ? data.tag : null);
  const partTypes = components.map((component) => state.types.instantiate(component, instance));
  if (data.kind === "record") return { type, parts: data.fields, partTypes };
  return { type, parts: data.argument === null ? [] : [data.argument], partTypes };
}

/** Whether the parts of some data answer to the data itself, rather than to whatever asks for the whole. */
export function constrainsParts(data: Data<unknown>, expected: TypeNode, type: TypeNode): boolean {
  if (data.kind === "construct" || data.kind === "record") return true;
  return type !== expected;
}

export function checkPattern(state: State, pattern: Pattern, outer: TypeNode, outerReason: Reason): void {
  state.inquiry?.pattern(pattern);
  const written = annotated(state, pattern, pattern, outer, outerReason);
  const expected = written?.type ?? outer;
  const reason = written?.reason ?? outerReason;
  state.nodes.set(pattern, expected);
  switch (pattern.kind) {
    case "wildcard":
      return;
    case "variable":
      bind(state, pattern.variable, pattern, expected);
      return;
    case "alias":
      checkPattern(state, pattern.pattern, expected, reason);
      bind(state, pattern.variable, pattern, expected);
      return;
    case "constant":
      expect(state, pattern, state.types.constant(pattern.constant), expected, reason);
      return;
    case "or":
      for (const choice of pattern.choices) checkPattern(state, choice, expected, reason);
      return;
    case "tuple":
    case "list":
    case "construct":
    case "record": {
      const { type, parts, partTypes } = layOut(state, pattern, expected);
      const outcome = tryUnify(state, type, expected);
      for (let index = 0; index < parts.length; index++) {
        checkPattern(state, nth(parts, index), nth(partTypes, index), pattern);
      }
      settle(state, outcome, pattern, type, expected, reason);
      return;
    }
    default:
      pattern satisfies never;
  }
}
