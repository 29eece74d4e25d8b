// A clause may print or order the values of a polymorphic operation, so the operation's argument travels in a tuple
// with a shape for each type variable. To the printers and the runtimes it is then an operation like any other.
import { abstractTypes } from "../core/abstract.ts";
import type * as Core from "../core/term.ts";
import type { Type } from "../core/type.ts";
import type { Pattern } from "../ir/pattern.ts";
import type { Block, Clause, Expression } from "./form.ts";
import type { Lowering } from "./lowering.ts";
import { shapeOf } from "./shapes.ts";

export function withShapes(argument: Expression, instance: readonly Type[], { shapes }: Lowering): Expression {
  if (instance.length === 0) return argument;
  const given = instance.map((type): Expression => ({ kind: "shape", shape: shapeOf(type, shapes) }));
  return { kind: "tuple", items: [argument, ...given] };
}

/** `lowerBody` is given the lowering that knows the clause's own shapes. */
export function takingShapes(clause: Core.Clause, lowering: Lowering, lowerBody: (inner: Lowering) => Block): Clause {
  const { operation, parameter, resume } = clause;
  const { environment, fresh } = lowering;
  const own = abstractTypes(parameter, environment.operation(operation)).map(({ id }) => [id, fresh("shape")] as const);
  if (own.length === 0) return { operation, parameter, resume, body: lowerBody(lowering) };
  const { steps, result } = lowerBody({ ...lowering, shapes: new Map([...lowering.shapes, ...own]) });
  const { at } = clause.body.result;
  const packet = fresh();
  const variables = [parameter, ...own.map(([, shape]) => shape)];
  const items = variables.map((variable): Pattern => ({ kind: "variable", at, variable }));
  const value: Expression = { kind: "variable", variable: packet };
  return {
    operation,
    parameter: packet,
    resume,
    body: { steps: [{ kind: "unpack", pattern: { kind: "tuple", at, items }, value }, ...steps], result },
  };
}
