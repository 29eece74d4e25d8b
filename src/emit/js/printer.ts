// Prints one definition or export at a time.

import type { Span } from "../../diagnostics/span.ts";
import { nth } from "../../invariant.ts";
import { isMadeUp } from "../../ir/name.ts";
import { type Block, type Definition, type Export, type Expression, type Global, globalKey } from "../../lower/form.ts";
import type { PrintEnvironment, Printed, PrintedDefinition, Printer } from "../backend.ts";
import { findBehaviours } from "./behaviour.ts";
import { isRepresentable } from "./constants.ts";
import { expression, MAX_NESTED_ITEMS } from "./expressions.ts";
import { printExternal } from "./externals.ts";
import { type Behaviour, type Routine, UNKNOWN } from "./flow.ts";
import { declarationName, globalName } from "./names.ts";
import { ANY, within } from "./ranges.ts";
import { createWriter, type Rendered } from "./render.ts";
import { writeRoutine } from "./routines.ts";
import { type AnyType, holdsFunctions, shapeCode, signatureCode } from "./shapes.ts";
import { translateRoutines } from "./translate.ts";
import { call, type Js, join, js, type Line, pure, quote, runtime } from "./tree.ts";
import { addRoutine, createUnit, type JsSummary, type Unit } from "./unit.ts";

export interface JsCode extends Rendered {
  /** For an export that is a function: the written names of its first parameters, "" where there is none. */
  readonly parameters?: readonly string[];
}

type Environment = PrintEnvironment<JsSummary>;

function onlyValue({ steps, result }: Block): Expression | null {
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
  const value = onlyValue(body);
  const literal = value && isLiteral(value) ? expression(unit, value) : null;
  const routine: Routine | null = literal ? null : addRoutine(unit, unit.name("make"), { at, parameters: [], body });
  analyse(unit);
  if (!routine) return literal ?? "";
  if (!value && acts()) return call(runtime("run"), [routine.name], at);
  return pure(
    routine.behaviour.signals === "none" ? call(routine.name, [], at) : call(runtime("run"), [routine.name], at),
  );
}

function summaryOf({ quiet, closed }: Unit, { signals, height }: Behaviour, parameters: readonly string[]): JsSummary {
  return { signals, height, quiet, closed, parameters };
}

function printDefinition(definition: Definition, environment: Environment): PrintedDefinition<JsCode, JsSummary> {
  const first: Global = definition.kind === "value" ? definition.global : nth(definition.members, 0).global;
  const home = first.name.module;
  const bodies = definition.kind === "value" ? [definition.body] : definition.members.map(({ lambda }) => lambda.body);
  const own = definition.kind === "value" ? [] : definition.members;
  const functions = new Map(own.map(({ global, lambda }) => [globalKey(global), lambda.body]));
  const unit = createUnit(globalName(first, home), home, bodies, environment, functions);
  if (definition.kind === "value") {
    const { at, body, monadic } = definition;
    const value = evaluation(unit, at, body, () => monadic || !unit.quiet || isMadeUp(first.name));
    const { code, uses } = write(unit, [
      { code: js`${{ kind: "mark", at }}const ${globalName(first, home)} = ${value};` },
    ]);
    return {
      code,
      uses,
      defines: [{ global: first, summary: summaryOf(unit, UNKNOWN, []) }],
    };
  }
  const members = definition.members.map(({ global, lambda }) => {
    const routine = addRoutine(unit, globalName(global, home), lambda);
    unit.members.set(globalKey(global), routine);
    return { global, routine, parameters: parametersOf(lambda), result: unit.ranges.results.get(lambda.body) };
  });
  analyse(unit);
  const defines = members.map(({ global, routine, parameters, result }) => ({
    global,
    summary: { ...summaryOf(unit, routine.behaviour, parameters), ...(result && !within(ANY, result) && { result }) },
  }));
  const { code, uses } = write(unit, []);
  return { code, uses, defines };
}

function parametersOf(start: Expression | null, environment?: Environment): string[] {
  if (start?.kind === "global" && environment) return [...environment.summary(start.global).parameters];
  const names: string[] = [];
  for (let value = start; value?.kind === "lambda"; value = onlyValue(value.body)) {
    for (const { text } of value.parameters) names.push(text);
  }
  return names;
}

/** What is known of the function that an export's body gives. */
function behaviourOf({ routines, environment }: Unit, value: Expression | null): Behaviour {
  if (value?.kind === "global") return environment.summary(value.global);
  return value?.kind === "lambda" ? nth(routines, 0).routine.behaviour : UNKNOWN;
}

function exposure(unit: Unit, { name, body, shape }: Export, value: Js, parameters: readonly string[]): Js {
  const text = quote(name.text);
  const code = (part: AnyType): Js => shapeCode(part, name.module);
  if (shape.kind !== "arrow") return call(runtime("exposeValue"), [text, code(shape), value]);
  const count = Math.max(shape.parameters.length, parameters.length);
  const names = Array.from(
    { length: count },
    (_, index) => `${index + 1}${parameters[index] ? ` (${parameters[index]})` : ""}`,
  );
  const labels = js`[${join(names.map(quote))}]`;
  if (!unit.closed || shape.result.kind === "arrow" || holdsFunctions(shape.parameters, unit.environment)) {
    return call(runtime("expose"), [text, ...signatureCode(shape, code), value, labels]);
  }
  const plain = behaviourOf(unit, onlyValue(body)).signals === "none" ? value : pure(call(runtime("fuelled"), [value]));
  return call(runtime("exposePure"), [
    text,
    js`[${join(shape.parameters.map(code))}]`,
    code(shape.result),
    plain,
    labels,
  ]);
}

function printExport(exported: Export, environment: Environment): Printed<JsCode> {
  const { name, body } = exported;
  const own = declarationName("export", name, name.module);
  const unit = createUnit(own, name.module, [body], environment);
  const parameters = parametersOf(onlyValue(body), environment);
  const value = evaluation(unit, NOWHERE, body, () => false);
  const exposed = exposure(unit, exported, value, parameters);
  const { code, uses } = write(unit, [{ code: js`const ${own} = ${pure(exposed)};` }]);
  // The wrapper is not in the source, so nothing in it is mapped.
  const { texts, positions, lines, needs } = code;
  return { code: { texts, positions, lines, marks: [], spans: [], needs, parameters }, uses };
}

const NOWHERE: Span = { item: "", from: 0, to: 0 };

export const jsPrinter: Printer<JsCode, JsSummary> = {
  definition: printDefinition,
  external: printExternal,
  export: printExport,
};
