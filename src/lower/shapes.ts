// Types at run time. Printing and ordering need them, so a polymorphic value takes a shape for just those of its
// skeleton parameters that reach `to_string` or an ordering.
import type { Scheme } from "../core/context.ts";
import type * as Core from "../core/term.ts";
import { type Type, typeParts } from "../core/type.ts";
import { visitCore } from "../core/visit.ts";
import { present } from "../invariant.ts";
import type { Name, Variable } from "../ir/name.ts";
import { comparesValues, type Primitive } from "../ir/primitive.ts";
import type { Shape } from "./form.ts";
import type { Implementation } from "./implementation.ts";

/** `given` is by skeleton parameter, or by the id of an abstract type. */
export function shapeOf(type: Type, given: ReadonlyMap<number | string, Variable>): Shape {
  const go = (part: Type): Shape => shapeOf(part, given);
  switch (type.kind) {
    case "parameter":
    case "weak": {
      const variable = given.get(type.kind === "weak" ? type.id : type.skeleton);
      if (variable) return { kind: "variable", variable };
      return type.kind === "weak" ? type : { kind: "unknown" };
    }
    case "named":
      return { kind: "named", name: type.name, args: type.args.map(go) };
    case "tuple":
      return { kind: "tuple", items: type.items.map(go) };
    case "arrow":
      return { kind: "arrow", parameters: type.parameters.map(go), result: go(type.result), handler: type.handler };
  }
}

function needsShape(primitive: Primitive): boolean {
  return primitive === "to_string" || (comparesValues(primitive) && primitive !== "=" && primitive !== "<>");
}

/** The types that a use gives for the shapes that the value takes. */
export function shapeArguments({ instance }: Core.GlobalUse, { scheme, shapes }: Implementation): Type[] {
  return shapes.map((skeleton) => {
    const parameter = scheme.context.types.find((type) => type.skeleton === skeleton);
    return present(parameter && instance.types.get(parameter.id), "type argument");
  });
}

export function neededShapes(
  definition: Core.Definition,
  schemes: readonly Scheme[],
  implementation: (name: Name) => Implementation,
): number[] {
  const collect = (type: Type, into: Set<number>, intoFunctions: boolean): void => {
    if (type.kind === "parameter") into.add(type.skeleton);
    if (type.kind !== "arrow" || intoFunctions) for (const part of typeParts(type)) collect(part, into, intoFunctions);
  };
  const visible = new Set<number>();
  for (const { type } of schemes) collect(type, visible, true);
  if (visible.size === 0) return [];
  const needed = new Set<number>();
  const need = (type: Type | null): void => void (type && collect(type, needed, false));
  visitCore(definition, (term) => {
    if (term.kind === "global") shapeArguments(term, implementation(term.name)).forEach(need);
    else if (term.kind === "perform" || term.kind === "abort") term.instance.forEach(need);
    else if (term.kind === "check") need(term.body.type);
    else if (term.kind === "primitive" && needsShape(term.primitive)) need(term.instance);
  });
  return [...visible].filter((skeleton) => needed.has(skeleton)).sort((left, right) => left - right);
}
