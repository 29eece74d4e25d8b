// The typing rules of plain ML. Expected types are pushed inwards, so that a clash shows at the smallest term.
import { abstractTypes } from "../../core/abstract.ts";
import { namedFunctions } from "../../desugar/local-functions.ts";
import { nth, present } from "../../invariant.ts";
import { EMPTY, UNIT } from "../../ir/plain-type.ts";
import { PRIMITIVES } from "../../ir/primitive.ts";
import type { Binding, Block, Computation, Definition, Handle, Step, Value } from "../../ir/term.ts";
import { descend } from "../depth.ts";
import { checkPattern, constrainsParts, layOut } from "./data.ts";
import { find, fresh, makeNode, type TypeNode } from "./graph.ts";
import { type Instance, withHead } from "./instantiate.ts";
import { annotated, bind, expect, type Reason, type State, settle, tryUnify } from "./state.ts";
import { callsSharedBranch, conditionOf, implicitElse, type Match } from "./sugar.ts";

/** Gives the type of each defined name. */
export function checkDefinition(state: State, definition: Definition, expected: readonly TypeNode[]): TypeNode[] {
  let types = [expected[0] ?? fresh()];
  if (definition.kind === "functions") {
    types = definition.members.map(({ variable, lambda }, index) => bind(state, variable, lambda, expected[index]));
    checkFunctions(state, definition.members, types, null);
  } else checkBlock(state, definition.body, nth(types, 0), null);
  for (const check of state.overdue) check();
  return types;
}

function checkFunctions(state: State, bindings: readonly Binding[], types: readonly TypeNode[], reason: Reason): void {
  for (let index = 0; index < bindings.length; index++) {
    const { variable, lambda } = nth(bindings, index);
    checkValue(state, lambda, nth(types, index), state.annotations.get(variable)?.[0] ?? reason);
  }
}

function checkValue(state: State, value: Value, outer: TypeNode, outerReason: Reason): void {
  const written = annotated(state, value, value, outer, outerReason);
  const expected = written?.type ?? outer;
  const reason = written?.reason ?? outerReason;
  if (value.kind === "variable") {
    const { variable } = value;
    if (variable.text === "") state.usedTemporaries.add(variable.id);
    if (state.inquiry?.use(variable, value.at, expected, reason)) return;
    const type = present(state.variables.get(variable.id), "binding of a variable");
    expect(state, value, state.overloading?.use(value, variable, type) ?? type, expected, reason);
    return;
  }
  state.nodes.set(value, expected);
  if (value.kind === "global") {
    expect(state, value, state.types.instantiate(state.types.global(value.name)), expected, reason);
  } else if (value.kind === "constant") {
    expect(state, value, state.types.constant(value.constant), expected, reason);
  } else if (value.kind === "lambda") {
    const { parameters } = value;
    const type = withHead(expected, value.handler ? "handler" : "arrow", parameters.length + 1);
    const outcome = tryUnify(state, type, expected);
    for (let index = 0; index < parameters.length; index++) {
      bind(state, nth(parameters, index), value, nth(type.parts, index));
    }
    checkBlock(state, value.body, nth(type.parts, parameters.length), outcome === "same" ? reason : null);
    settle(state, outcome, value, type, expected, reason);
  } else {
    const { type, parts, partTypes } = layOut(state, value, expected);
    const partReason = constrainsParts(value, find(expected), type) ? value : reason;
    const outcome = tryUnify(state, type, expected);
    for (let index = 0; index < parts.length; index++) {
      checkValue(state, nth(parts, index), nth(partTypes, index), partReason);
    }
    settle(state, outcome, value, type, expected, reason);
  }
}

function checkDefined(state: State, step: Step, check: (reason: Reason) => void): void {
  const functions = state.overloading && namedFunctions(step);
  if (functions?.length) state.overloading?.define(functions, () => check(null));
  else check(null);
}

function checkStep(state: State, step: Step): void {
  switch (step.kind) {
    case "let": {
      const { variable, computation } = step;
      const type = bind(state, variable, computation);
      const annotation = state.annotations.get(variable)?.[0] ?? null;
      if (!state.inquiry && !state.overloading) {
        checkComputation(state, computation, type, annotation);
        return;
      }
      const check = (reason: Reason): void => checkComputation(state, computation, type, annotation ?? reason);
      if (state.inquiry?.postpone(variable, computation, check)) return;
      checkDefined(state, step, check);
      if (computation.kind === "return") state.inquiry?.defined(variable, computation.value);
      return;
    }
    case "unpack": {
      const type = fresh();
      checkPattern(state, step.pattern, type, null);
      checkValue(state, step.value, type, step.pattern);
      return;
    }
    case "rec": {
      const { bindings } = step;
      const types = bindings.map(({ variable, lambda }) => bind(state, variable, lambda));
      const check = (reason: Reason): void => checkFunctions(state, bindings, types, reason);
      if (state.inquiry?.postpone(nth(bindings, 0).variable, null, check)) return;
      checkDefined(state, step, check);
      return;
    }
    default:
      step satisfies never;
  }
}

function checkBlock(state: State, block: Block, outer: TypeNode, outerReason: Reason): void {
  descend(state, () => {
    const written = annotated(state, block, block.result, outer, outerReason);
    for (const step of block.steps) checkStep(state, step);
    checkComputation(state, block.result, written?.type ?? outer, written?.reason ?? outerReason);
  });
}

function checkMatch(state: State, match: Match, expected: TypeNode, outerReason: Reason): void {
  const { scrutinee, cases } = match;
  const type = cases.length === 0 ? state.types.instantiate(EMPTY) : fresh();
  const condition = conditionOf(match);
  if (!condition) checkValue(state, scrutinee, type, match);
  for (const { pattern } of cases) checkPattern(state, pattern, type, match);
  if (condition) checkValue(state, scrutinee, type, condition);

  const implicit = implicitElse(match);
  const { clashes } = state;
  const isOpen = find(expected).kind === "variable";
  if (implicit) checkBlock(state, implicit, expected, outerReason);
  const reason = isOpen || (implicit && state.clashes === clashes) ? match : outerReason;
  for (const { body } of cases) if (body !== implicit) checkBlock(state, body, expected, reason);
}

function checkComputation(state: State, computation: Computation, outer: TypeNode, outerReason: Reason): void {
  const written = annotated(state, computation, computation, outer, outerReason);
  const expected = written?.type ?? outer;
  const reason = written?.reason ?? outerReason;
  state.nodes.set(computation, expected);
  switch (computation.kind) {
    case "return":
      checkValue(state, computation.value, expected, reason);
      return;
    case "match":
      checkMatch(state, computation, expected, reason);
      return;
    case "handle":
      checkHandle(state, computation, expected, reason);
      return;
    case "apply":
      checkApply(state, computation, expected, reason);
      return;
    case "check":
      checkBlock(state, computation.body, fresh(), null);
      expect(state, computation, state.types.instantiate(UNIT), expected, reason);
      return;
    case "fail":
      return;
    case "primitive":
    case "perform":
    case "abort":
      checkBuiltin(state, computation, expected, reason);
      return;
    default:
      computation satisfies never;
  }
}

type Of<Kind> = Extract<Computation, { readonly kind: Kind }>;

function checkApply(state: State, apply: Of<"apply">, expected: TypeNode, reason: Reason): void {
  const { callee, args } = apply;
  if (callsSharedBranch(apply)) {
    const types = args.map(() => fresh());
    for (let index = 0; index < args.length; index++) checkValue(state, nth(args, index), nth(types, index), null);
    checkValue(state, callee, makeNode("arrow", [...types, expected]), reason);
    return;
  }
  const calleeType = fresh();
  const { clashes } = state;
  checkValue(state, callee, calleeType, null);
  // In `Node l r`, the constructor has already been blamed for lacking its tuple.
  const isBlamed = callee.kind === "construct" && state.clashes > clashes;
  const type = withHead(calleeType, apply.handler ? "handler" : "arrow", args.length + 1);
  if (!isBlamed) expect(state, callee, calleeType, type, apply);
  for (let index = 0; index < args.length; index++) checkValue(state, nth(args, index), nth(type.parts, index), apply);
  expect(state, apply, nth(type.parts, args.length), expected, reason);
}

function checkBuiltin(
  state: State,
  call: Of<"primitive" | "perform" | "abort">,
  expected: TypeNode,
  reason: Reason,
): void {
  const { instantiate } = state.types;
  if (call.kind === "primitive") {
    const { parameters, result } = PRIMITIVES[call.primitive];
    const instance: Instance = [];
    const clashes = state.clashes;
    for (let index = 0; index < parameters.length; index++) {
      checkValue(state, nth(call.args, index), instantiate(nth(parameters, index), instance), call);
    }
    // With a wrong operand the operator itself may be the mistake, and then so is its result.
    if (state.clashes === clashes) expect(state, call, instantiate(result, instance), expected, reason);
    return;
  }
  const operation = state.types.operation(call.operation);
  const picked: Instance = [];
  checkValue(state, call.argument, instantiate(operation.argument, picked), call);
  if (call.kind === "perform") expect(state, call, instantiate(operation.result, picked), expected, reason);
}

function checkHandle(state: State, handle: Handle, expected: TypeNode, outerReason: Reason): void {
  const { returned, parameter } = handle;
  const reason = find(expected).kind === "variable" ? handle : outerReason;
  const value = returned.steps.length === 0 && returned.result.kind === "return" ? returned.result.value : null;
  const isIdentity = value?.kind === "variable" && value.variable.id === parameter.id;
  const handled = bind(state, parameter, handle, isIdentity ? expected : fresh());
  checkBlock(state, handle.body, handled, isIdentity ? outerReason : null);
  checkBlock(state, returned, expected, reason);
  for (const clause of handle.clauses) {
    const operation = state.types.operation(clause.operation);
    const abstracts: Instance = abstractTypes(clause.parameter, operation).map(({ id }, index) => {
      state.abstractions.set(id, { clause, operation, text: nth(operation.parameters, index) });
      return { ...makeNode("rigid"), weak: id };
    });
    const result = state.types.instantiate(operation.result, abstracts);
    bind(state, clause.parameter, handle, state.types.instantiate(operation.argument, abstracts));
    if (typeof clause.resume !== "string") {
      bind(state, clause.resume, handle, makeNode("arrow", [result, expected]));
      state.inquiry?.resumes(clause.resume, clause.operation.text);
    }
    checkBlock(state, clause.body, clause.resume === "tail" ? result : expected, reason);
  }
}
