// Prints one definition or export at a time.

import type { Span } from "../../diagnostics/span.ts";
import { nth } from "../../invariant.ts";
import { type Block, type Definition, type Export, type Expression, type Global, globalKey } from "../../lower/form.ts";
import { isMadeUp } from "../../syntax/name.ts";
import type { PrintEnvironment, Printed, PrintedDefinition, Printer } from "../backend.ts";
import { findBehaviours } from "./behaviour.ts";
import { isRepresentable } from "./constants.ts";
import { expression, MAX_NESTED_ITEMS } from "./expressions.ts";
import { type Routine, UNKNOWN } from "./flow.ts";
import { declarationName, globalName } from "./names.ts";
import { createWriter, type Rendered } from "./render.ts";
import { writeRoutine } from "./routines.ts";
import { shapeCode, signatureCode } from "./shapes.ts";
import { translateRoutines } from "./translate.ts";
import { call, type Js, join, js, type Line, pure, quote, runtime } from "./tree.ts";
import { addRoutine, createUnit, type JsSummary, type Unit } from "./unit.ts";

export interface JsCode extends Rendered {
  /** For an export that is a function: the written names of its first parameters, "" where there is none. */
  readonly parameters?: readonly string[];
}

type Environment = PrintEnvironment<JsSummary>;

function valueOf({ steps, result }: Block): Expression | null {
  return steps.length === 0 && (result.kind === "value" || result.kind === "return") ? result.value : null;
}

/** Bundlers can see that evaluating it does nothing. */
function isLiteral(value: Expression | null): boolean {
  if (!value) return true;
  if (value.kind === "constant") return isRepresentable(value.constant);
  if (value.kind === "tuple") return value.items.every(isLiteral);
  if (value.kind === "record") return value.fields.every(isLiteral);
  if (value.kind === "list")
    return value.items.length <= MAX_NESTED_ITEMS && value.items.every(isLiteral) && isLiteral(value.rest);
  return value.kind === "construct" ? isLiteral(value.argument) : value.kind === "global" || value.kind === "lambda";
}

function analyse(unit: Unit): void {
  translateRoutines(unit);
  findBehaviours(unit);
}

function write(unit: Unit, last: readonly Line[]): Printed<JsCode> {
  const writer = createWriter();
  writer.write(unit.constants);
  for (const { routine } of unit.routines) writeRoutine(unit, routine, writer);
  writer.write(last);
  const code = writer.finish();
  return { code, uses: code.needs.flatMap(([, need]) => (need.kind === "global" ? [need.global] : [])) };
}

/** Code that evaluates a block once, when its module is. `acts` says that it must, even if the value is not used. */
function evaluation(unit: Unit, at: Span, body: Block, acts: () => boolean): Js {
  const value = valueOf(body);
  const literal = value && isLiteral(value) ? expression(unit, value) : null;
  const routine: Routine | null = literal ? null : addRoutine(unit, unit.name("make"), { at, parameters: [], body });
  analyse(unit);
  if (!routine) return literal ?? "";
  if (!value && acts()) return call(runtime("run"), [routine.name], at);
  return pure(
    routine.behaviour.signals === "none" ? call(routine.name, [], at) : call(runtime("run"), [routine.name], at),
  );
}

function printDefinition(definition: Definition, environment: Environment): PrintedDefinition<JsCode, JsSummary> {
  const first: Global = definition.kind === "value" ? definition.global : nth(definition.members, 0).global;
  const home = first.name.module;
  const bodies = definition.kind === "value" ? [definition.body] : definition.members.map(({ lambda }) => lambda.body);
  const unit = createUnit(globalName(first, home), home, bodies, environment);
  if (definition.kind === "value") {
    const { at, body, monadic } = definition;
    const value = evaluation(unit, at, body, () => monadic || !unit.quiet || isMadeUp(first.name));
    const printed = write(unit, [{ code: js`${{ kind: "mark", at }}const ${globalName(first, home)} = ${value};` }]);
    return { ...printed, defines: [{ global: first, summary: { ...UNKNOWN, quiet: unit.quiet, parameters: [] } }] };
  }
  const members = definition.members.map(({ global, lambda }) => {
    const routine = addRoutine(unit, globalName(global, home), lambda);
    unit.members.set(globalKey(global), routine);
    return { global, routine, parameters: parametersOf(lambda) };
  });
  analyse(unit);
  const defines = members.map(({ global, routine, parameters }) => ({
    global,
    summary: { ...routine.behaviour, quiet: unit.quiet, parameters },
  }));
  return { ...write(unit, []), defines };
}

function parametersOf(start: Expression | null, environment?: Environment): string[] {
  if (start?.kind === "global" && environment) return [...environment.summary(start.global).parameters];
  const names: string[] = [];
  for (let value = start; value?.kind === "lambda"; value = valueOf(value.body)) {
    for (const { text } of value.parameters) names.push(text);
  }
  return names;
}

function printExport({ name, body, shape }: Export, environment: Environment): Printed<JsCode> {
  const own = declarationName("export", name, name.module);
  const unit = createUnit(own, name.module, [body], environment);
  const parameters = parametersOf(valueOf(body), environment);
  const value = evaluation(unit, NOWHERE, body, () => false);
  const labels = parameters.some(Boolean) ? [js`[${join(parameters.map(quote))}]`] : [];
  const exposed =
    shape.kind === "arrow"
      ? call(runtime("expose"), [quote(name.text), ...signatureCode(shape, name.module), value, ...labels])
      : call(runtime("exposeValue"), [quote(name.text), shapeCode(shape, name.module), value]);
  const { code, uses } = write(unit, [{ code: js`const ${own} = ${pure(exposed)};` }]);
  // The wrapper is not in the source, so nothing in it is mapped.
  return { code: { ...code, marks: [], spans: [], parameters }, uses };
}

const NOWHERE: Span = { item: "", from: 0, to: 0 };

export const jsPrinter: Printer<JsCode, JsSummary> = { definition: printDefinition, export: printExport };
