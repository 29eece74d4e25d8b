// Handlers and `check`. The handled computation is always one call, so there is one place where its signal arrives.

import type { Span } from "../../diagnostics/span.ts";
import type { Block, Clause, Computation, Handle } from "../../lower/form.ts";
import { type Call, type Routine, type Statement, visitStatements } from "./flow.ts";
import { declarationReference } from "./names.ts";
import { shapeValue } from "./shapes.ts";
import { block, type Destination, directCall } from "./translate.ts";
import { call, type Js, runtime } from "./tree.ts";
import { addClosure, addRoutine, capturedBy, closureOf, localOf, type Unit } from "./unit.ts";

function bodyCall(unit: Unit, body: Block, at: Span): Call {
  if (body.steps.length === 0 && body.result.kind === "call") return directCall(unit, body.result);
  const captured = capturedBy(unit, [body]);
  const routine = addRoutine(unit, unit.name("handled"), { at, parameters: [], body }, { captured });
  return { at, code: routine.name, args: captured, callee: routine };
}

function inPlaceMode({ behaviour, body }: Routine): "tail" | "leaf" | "direct" {
  if (behaviour.signals === "any") return "tail";
  let forwards = false;
  visitStatements(body, (statement) => {
    forwards ||= statement.kind === "tail" && statement.call.performs === true;
  });
  return forwards || behaviour.signals === "abort" ? "leaf" : "direct";
}

function modeOf({ resume }: Clause, routine: Routine): Js {
  if (resume !== "tail") return runtime(resume === "never" ? "never" : "general");
  return { kind: "later", code: () => runtime(inPlaceMode(routine)) };
}

function isIdentity({ parameter, returned: { steps, result } }: Handle): boolean {
  const value = result.kind === "value" || result.kind === "return" ? result.value : null;
  return steps.length === 0 && value?.kind === "variable" && value.variable.id === parameter.id;
}

function under(unit: Unit, installation: Js, body: Block, at: Span, out: Statement[]): Call {
  const scope = unit.temporary("scope");
  unit.closed = false;
  out.push({ kind: "let", local: scope, value: installation });
  return { ...bodyCall(unit, body, at), scope };
}

export function handleCall(unit: Unit, node: Handle, out: Statement[]): Call {
  const { at } = node;
  let clauses: Js = "null";
  for (const clause of node.clauses.toReversed()) {
    const { operation, parameter, resume, body } = clause;
    const parameters = typeof resume === "string" ? [parameter] : [parameter, resume];
    const routine = addClosure(unit, `on${operation.text}`, { at, parameters, body }, resume === "tail");
    const args = [
      declarationReference("operation", operation, unit.home),
      modeOf(clause, routine),
      closureOf(unit, routine),
    ];
    const local = unit.temporary("clauses");
    out.push({ kind: "let", local, value: call(runtime("clause"), [...args, clauses]) });
    clauses = local;
  }
  const returned = { at, parameters: [node.parameter], body: node.returned };
  const args = isIdentity(node) ? [clauses] : [clauses, closureOf(unit, addClosure(unit, "onValue", returned))];
  const installed = call(runtime("handler"), args);
  const owning = node.cell && call(runtime("owning"), [localOf(node.cell), installed]);
  return under(unit, owning ?? installed, node.body, at, out);
}

export function checkCall(
  unit: Unit,
  { at, body, shape }: Extract<Computation, { kind: "check" }>,
  out: Statement[],
): Call {
  unit.quiet = false;
  return under(unit, call(runtime("checking"), [shapeValue(unit, shape), { kind: "position", at }]), body, at, out);
}

export function inlineHandler(unit: Unit, node: Handle, to: Destination, out: Statement[]): void {
  unit.closed = false;
  const catches = node.clauses.map(({ operation, parameter, body: source }) => {
    const body: Statement[] = [];
    block(unit, source, to, body);
    return { operation: declarationReference("operation", operation, unit.home), local: localOf(parameter), body };
  });
  out.push({ kind: "call", local: localOf(node.parameter), call: bodyCall(unit, node.body, node.at), catches });
  block(unit, node.returned, to, out);
}
