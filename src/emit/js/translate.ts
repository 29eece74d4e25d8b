// From the lowered form to flow: blocks, calls, matches and local functions.

import { isExhaustive } from "../../infer/exhaustiveness.ts";
import { nth, present } from "../../invariant.ts";
import { runsBodies } from "../../ir/control.ts";
import { PRIMITIVES } from "../../ir/primitive.ts";
import { type Binding, type Block, type Case, type Computation, globalKey } from "../../lower/form.ts";
import { functionsOf } from "../../lower/walk.ts";
import { threshold } from "../../threshold.ts";
import { argumentsOf, expression, expressions, globalCode, listCode } from "./expressions.ts";
import { type Call, type Label, type Statement, UNKNOWN } from "./flow.ts";
import { checkCall, handleCall, inlineHandler } from "./handlers.ts";
import { wordCode } from "./integers.ts";
import { declarationReference } from "./names.ts";
import { matching, subjectOf } from "./patterns.ts";
import { isInline, shortened } from "./scan.ts";
import { binary, call, type Js, LEVEL, type Local, runtime } from "./tree.ts";
import { addClosure, addRoutine, capturedBy, closureOf, localOf, type Unit } from "./unit.ts";

/** Where a result goes: to a label, or out of the function. */
export type Destination = Label | null;

type Of<Kind extends Computation["kind"]> = Extract<Computation, { readonly kind: Kind }>;

/** An expression `acts` when it must be evaluated even if its value is not used. */
type Simple = { readonly call: Call } | { readonly value: Js; readonly acts: boolean };

/** A function that captures more is a closure, or a chain of them would pass on ever more variables. */
const MAX_LIFTED_VARIABLES = threshold(16, 2);

export function directCall(unit: Unit, { at, callee, args }: Of<"call">): Call {
  const given = argumentsOf(unit, callee, args);
  const local = callee.kind === "variable" ? unit.lifted.get(callee.variable.id) : undefined;
  const routine = callee.kind === "global" ? unit.members.get(globalKey(callee.global)) : local;
  if (routine) return { at, code: routine.name, args: [...routine.captured, ...given], callee: routine };
  if (callee.kind !== "global") return { at, code: expression(unit, callee), args: given, callee: UNKNOWN };
  return { at, code: globalCode(unit, callee.global), args: given, callee: unit.environment.summary(callee.global) };
}

/** The computation as one call or one expression, when it is such. */
function simple(unit: Unit, node: Computation, out: Statement[]): Simple | null {
  switch (node.kind) {
    case "value":
    case "return":
      return { value: expression(unit, node.value), acts: false };
    case "primitive":
      if (runsBodies(node.primitive)) {
        unit.closed = unit.quiet = false;
        const args = expressions(unit, node.args);
        return { call: { at: node.at, code: runtime(node.primitive), args, callee: UNKNOWN } };
      }
      if (node.primitive === "echo") unit.closed = false;
      if (node.primitive === "echo" || PRIMITIVES[node.primitive].behaviour === "partial") unit.quiet = false;
      return { value: expression(unit, node), acts: node.primitive !== "cell" };
    case "call":
      return { call: directCall(unit, node) };
    case "perform": {
      unit.closed = false;
      const args = [declarationReference("operation", node.operation, unit.home), expression(unit, node.argument)];
      return { call: { at: node.at, code: runtime("perform"), args, callee: UNKNOWN, performs: true } };
    }
    case "check":
      return { call: checkCall(unit, node, out) };
    case "handle":
      return isInline(node, unit.environment) ? null : { call: handleCall(unit, node, out) };
    case "match":
    case "force":
    case "fail":
    case "abort":
      return null;
  }
}

function deliver(unit: Unit, result: Simple, to: Destination, out: Statement[]): void {
  if ("value" in result) {
    if (to?.parameters.length === 0 && result.acts) out.push({ kind: "let", local: null, value: result.value });
    out.push(
      to
        ? { kind: "jump", label: to, values: to.parameters.map(() => result.value) }
        : { kind: "return", value: result.value },
    );
  } else if (to) {
    const values = to.parameters.map(() => unit.temporary());
    out.push(
      { kind: "call", local: values[0] ?? null, call: result.call, catches: [] },
      { kind: "jump", label: to, values },
    );
  } else if (result.call.callee === unit.current && !result.call.scope) {
    const { self, captured } = unit.current;
    out.push({ kind: "jump", label: self, values: result.call.args.slice(captured.length) });
  } else out.push({ kind: "tail", call: result.call });
}

/** Says where the statements from `from` on come from, if they do not yet. */
function locate(out: readonly Statement[], from: number, source: Computation): void {
  const at = source.kind === "force" ? undefined : source.at;
  for (let index = from; index < out.length; index++) nth(out, index).at ??= at;
}

/** Only the optimiser drops the failure at the end of a match that needs none. It would be a branch never taken. */
function possibleCases({ environment }: Unit, cases: readonly Case[]): readonly Case[] {
  if (!environment.coverage || cases.length < 2 || cases.at(-1)?.body.result.kind !== "fail") return cases;
  const written = cases.slice(0, -1);
  const patterns = written.map(({ pattern }) => pattern);
  return isExhaustive(patterns, environment) ? written : cases;
}

function match(unit: Unit, node: Of<"match">, to: Destination, out: Statement[]): void {
  const { at, scrutinee } = node;
  const cases = possibleCases(unit, node.cases);
  const [first, second] = cases.map(({ pattern }) => pattern);
  const isTestedOnce = first?.kind === "constant" && first.constant.kind !== "float" && cases.length === 2;
  const subject =
    isTestedOnce && (second?.kind === "wildcard" || second?.kind === "constant")
      ? { code: expression(unit, scrutinee), depth: 0 }
      : subjectOf(unit, scrutinee, out);
  let isCovered = false;
  unit.ranges.known.inCases({ scrutinee, cases }, (index) => {
    const { pattern, body } = nth(cases, index);
    const { test, bindings } = matching(unit, pattern, subject, index === cases.length - 1);
    const arm: Statement[] = test ? [] : out;
    if (test) out.push({ kind: "if", at, test, body: arm });
    for (const binding of bindings) arm.push(binding);
    block(unit, body, to, arm);
    isCovered = !test;
    return isCovered;
  });
  // There is no value of type `empty` to get here with.
  if (!isCovered) out.push({ kind: "stop", value: "undefined" });
}

function computation(unit: Unit, node: Computation, to: Destination, out: Statement[]): void {
  const jump = node.kind === "call" && node.callee.kind === "variable" && unit.labels.get(node.callee.variable.id);
  if (jump) {
    const given = [...jump.extra, ...argumentsOf(unit, node.callee, node.args)];
    out.push({
      kind: "jump",
      label: jump.label,
      values: jump.label.parameters.map((_, index) => given[index] ?? "undefined"),
    });
    return;
  }
  const result = simple(unit, node, out);
  if (result) deliver(unit, result, to, out);
  else if (node.kind === "match") match(unit, node, to, out);
  else if (node.kind === "force") block(unit, node.body, to, out);
  else if (node.kind === "handle") inlineHandler(unit, node, to, out);
  else if (node.kind === "fail") {
    unit.quiet = false;
    out.push({ kind: "stop", value: call(runtime("noCase"), [{ kind: "position", at: node.at }], node.at) });
  } else if (node.kind === "abort") {
    unit.quiet = false;
    unit.closed = false;
    present(unit.current, "routine").aborts = true;
    const args = [declarationReference("operation", node.operation, unit.home), expression(unit, node.argument)];
    out.push({ kind: "stop", value: call(runtime("abort"), args, node.at) });
  } else node.kind satisfies "value" | "return" | "primitive" | "call" | "perform" | "check";
}

/** Puts the functions' bodies after a block, and gives that block's inside, where the code that calls them goes. */
function jumpTargets(
  unit: Unit,
  bindings: readonly Binding[],
  isRecursive: boolean,
  to: Destination,
  out: Statement[],
): Statement[] {
  const { lambda: first } = nth(bindings, 0);
  const isMutual = bindings.length > 1;
  const arity = bindings.reduce((most, { lambda }) => Math.max(most, lambda.parameters.length), 0);
  const which = unit.temporary("which");
  const shared = isMutual ? Array.from({ length: arity }, () => unit.temporary()) : [];
  const entry = unit.label(isMutual ? [which, ...shared] : first.parameters.map(localOf));
  const aim = (label: Label): void => {
    for (const [index, { variable }] of bindings.entries())
      unit.labels.set(variable.id, { label, extra: isMutual ? [`${index}`] : [] });
  };
  const inside: Statement[] = [];
  const body: Statement[] = isRecursive ? [] : out;
  const again = unit.label(entry.parameters, true);
  out.push({ kind: "block", label: entry, body: inside });
  if (isRecursive) out.push({ kind: "loop", label: again, body });
  aim(again);
  for (const [index, { lambda }] of bindings.entries()) {
    const arm: Statement[] = index < bindings.length - 1 ? [] : body;
    if (arm !== body) body.push({ kind: "if", test: binary(which, "===", `${index}`, LEVEL.equality), body: arm });
    for (const [position, parameter] of isMutual ? lambda.parameters.entries() : []) {
      arm.push({ kind: "let", local: localOf(parameter), value: nth(shared, position) });
    }
    block(unit, lambda.body, to, arm);
  }
  aim(entry);
  return inside;
}

function lift(unit: Unit, bindings: readonly Binding[], isRecursive: boolean, out: Statement[]): void {
  const captured = capturedBy(
    unit,
    bindings.map(({ lambda }) => lambda.body),
    bindings.map(({ variable }) => variable),
  );
  for (const { variable, lambda } of bindings) {
    const isKnown = captured.length === 0 || (unit.called.has(variable.id) && captured.length <= MAX_LIFTED_VARIABLES);
    if (isRecursive || isKnown)
      unit.lifted.set(variable.id, addRoutine(unit, unit.name(variable.text), lambda, { captured }));
    else
      out.push({
        kind: "let",
        local: localOf(variable),
        value: closureOf(unit, addClosure(unit, variable.text, lambda)),
      });
  }
}

/** For `let rest = f ... in a :: b :: rest`, the items in front. */
function headsOf(unit: Unit, result: Computation, previous: Statement | undefined): Js[] | null {
  const value = result.kind === "value" || result.kind === "return" ? result.value : null;
  if (value?.kind !== "list" || value.rest?.kind !== "variable" || previous?.kind !== "call") return null;
  const { id } = value.rest.variable;
  return previous.local?.id === id && unit.uses.get(id) === 1 ? expressions(unit, value.items) : null;
}

export function block(unit: Unit, whole: Block, to: Destination, start: Statement[]): void {
  const { steps, result } = shortened(whole);
  let out = start;
  for (const step of steps) {
    const bindings = functionsOf(step);
    const [list, from] = [out, out.length];
    if (bindings[0] && unit.jumps.has(bindings[0].variable.id))
      out = jumpTargets(unit, bindings, step.kind === "rec", to, out);
    else if (bindings[0] || step.kind === "rec") lift(unit, bindings, step.kind === "rec", out);
    else if (step.kind === "unpack") {
      for (const binding of matching(unit, step.pattern, subjectOf(unit, step.value, out), true).bindings)
        out.push(binding);
    } else if (unit.ranges.words.has(step.variable.id) && "value" in step.computation) {
      out.push({ kind: "let", local: localOf(step.variable), value: wordCode(unit, step.computation.value) });
    } else {
      const local: Local | null = unit.uses.has(step.variable.id) ? localOf(step.variable) : null;
      const direct = simple(unit, step.computation, out);
      if (direct && "call" in direct) out.push({ kind: "call", local, call: direct.call, catches: [] });
      else if (direct && (local || direct.acts)) out.push({ kind: "let", local, value: direct.value });
      else if (!direct) {
        const label = unit.label(local ? [local] : []);
        const body: Statement[] = [];
        out.push({ kind: "block", label, body });
        computation(unit, step.computation, label, body);
      }
    }
    if (list === out && "computation" in step) locate(out, from, step.computation);
  }
  const from = out.length;
  const previous = out.at(-1);
  const heads = to ? null : headsOf(unit, result, previous);
  if (heads && previous?.kind === "call" && previous.local)
    out.push({ kind: "return", value: listCode(heads, previous.local), heads });
  else computation(unit, result, to, out);
  locate(out, from, result);
}

export function translateRoutines(unit: Unit): void {
  for (const { routine, source } of unit.routines) {
    const body: Statement[] = [];
    unit.current = routine;
    block(unit, source, null, body);
    routine.body = body;
  }
}
