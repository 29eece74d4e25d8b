// Elaboration of a term, whose skeletons are known, to CoreEff. Every place where two types meet gets a cast, and
// with it a constraint. The term is built afterwards, once a solution says what the parameters became.

import { abstractTypes } from "../core/abstract.ts";
import {
  argumentType,
  bindPattern,
  constantType,
  elementType,
  fieldTypes,
  itemTypes,
  UNIT_TYPE,
} from "../core/components.ts";
import { controlType } from "../core/control.ts";
import { readType } from "../core/declared.ts";
import { type Dirt, extendDirt, PURE } from "../core/dirt.ts";
import type * as Core from "../core/term.ts";
import { type Arrow, declaredType, type Type } from "../core/type.ts";
import { CompilerFault, nth, present } from "../invariant.ts";
import { type ControlPrimitive, isControl } from "../ir/control.ts";
import { isAbortive } from "../ir/declaration.ts";
import { isLibraryPrimitive } from "../ir/library-primitives.ts";
import type { Variable } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import type { PlainType } from "../ir/plain-type.ts";
import { comparesValues, PRIMITIVES } from "../ir/primitive.ts";
import type { Binding, Block, Case, Computation, Handle, Lambda, Step, Value } from "../ir/term.ts";
import { ascribe, ascribeParameters, isAscribed, isPatternAscribed } from "./ascribe.ts";
import { freshDirt, freshType } from "./constraints.ts";
import { descend } from "./depth.ts";
import { type Build, castComputation, castValue, type Dirty, type Elaborator, type Typed } from "./elaborator.ts";
import { instantiate, instantiateOperation } from "./instantiate.ts";
import type { Solution } from "./solution.ts";

function buildAll<T>(builds: readonly Build<T>[], solution: Solution): T[] {
  return builds.map((build) => build(solution));
}

function fresh(state: Elaborator, node: Value | Computation | Block): Type {
  return freshType(state.constraints, state.typing.of(node));
}

/** The fresh type of a value, with the effects that are written on it, or on its parameters. */
function ascribedType(value: Value, state: Elaborator, type = fresh(state, value)): Type {
  ascribe(value, type, value.at, state);
  if (value.kind === "lambda") ascribeParameters(value, type, state);
  return type;
}

function inferValue(value: Value, state: Elaborator): Typed<Core.Value> {
  if (!isAscribed(value, state)) return inferBareValue(value, state);
  const type = ascribedType(value, state);
  return { type, build: checkBareValue(value, type, state) };
}

function checkValue(value: Value, type: Type, state: Elaborator): Build<Core.Value> {
  if (!isAscribed(value, state)) return checkBareValue(value, type, state);
  return castValue(inferValue(value, state), type, value.at, state);
}

function inferBareValue(value: Value, state: Elaborator): Typed<Core.Value> {
  switch (value.kind) {
    case "variable":
      return { type: present(state.variables.get(value.variable.id), "variable"), build: () => value };
    case "constant":
      return { type: constantType(value.constant), build: () => value };
    case "global":
      return instantiate(value, state);
    case "tuple": {
      const items = value.items.map((item) => inferValue(item, state));
      return {
        type: { kind: "tuple", items: items.map((item) => item.type) },
        build: (solution) => ({ kind: "tuple", items: items.map((item) => item.build(solution)) }),
      };
    }
    case "lambda":
    case "list":
    case "construct":
    case "record": {
      const type = fresh(state, value);
      return { type, build: checkBareValue(value, type, state) };
    }
  }
}

function checkValues(values: readonly Value[], types: readonly Type[], state: Elaborator): Build<Core.Value>[] {
  return values.map((value, index) => checkValue(value, nth(types, index), state));
}

/** Data and functions are made at the type that their place wants, so casts stand only on their leaves. */
function checkBareValue(value: Value, type: Type, state: Elaborator): Build<Core.Value> {
  switch (value.kind) {
    case "variable":
    case "global":
      return castValue(inferBareValue(value, state), type, value.at, state);
    case "constant":
      return () => value;
    case "lambda":
      return checkLambda(value, type, state);
    case "tuple": {
      const items = checkValues(value.items, itemTypes(type, value.items.length), state);
      return (solution) => ({ kind: "tuple", items: buildAll(items, solution) });
    }
    case "list": {
      const items = value.items.map((item) => checkValue(item, elementType(type), state));
      const rest = value.rest && checkValue(value.rest, type, state);
      return (solution) => ({
        kind: "list",
        type: solution.type(type),
        items: buildAll(items, solution),
        rest: rest?.(solution) ?? null,
      });
    }
    case "construct": {
      const { tag } = value;
      const wanted = argumentType(type, tag, state.environment);
      const argument = value.argument && checkValue(value.argument, present(wanted, "argument type"), state);
      return (solution) => ({
        kind: "construct",
        type: solution.type(type),
        tag,
        argument: argument?.(solution) ?? null,
      });
    }
    case "record": {
      const fields = checkValues(value.fields, fieldTypes(type, state.environment), state);
      return (solution) => ({ kind: "record", type: solution.type(type), fields: buildAll(fields, solution) });
    }
  }
}

function asArrow(type: Type): Arrow {
  if (type.kind !== "arrow") throw new CompilerFault("not a function");
  return type;
}

function checkLambda({ at, parameters, body }: Lambda, type: Type, state: Elaborator): Build<Core.Lambda> {
  const arrow = asArrow(type);
  for (const [index, { id }] of parameters.entries()) state.variables.set(id, nth(arrow.parameters, index));
  const built = checkBlock(body, arrow.result, arrow.dirt, state);
  return (solution) => ({ kind: "lambda", at, type: asArrow(solution.type(arrow)), parameters, body: built(solution) });
}

export function inferBindings(bindings: readonly Binding[], state: Elaborator): Typed<Core.Binding>[] {
  const types = bindings.map(({ variable, lambda }) => {
    const type = fresh(state, lambda);
    ascribe(variable, type, lambda.at, state);
    ascribedType(lambda, state, type);
    state.variables.set(variable.id, type);
    return type;
  });
  return bindings.map(({ variable, lambda }, index) => {
    const built = checkLambda(lambda, nth(types, index), state);
    return { type: nth(types, index), build: (solution) => ({ variable, lambda: built(solution) }) };
  });
}

export function inferBlock(block: Block, state: Elaborator): Dirty<Core.Block> {
  const type = fresh(state, block);
  const dirt = freshDirt(state.constraints);
  return { type, dirt, build: checkBlock(block, type, dirt, state) };
}

/** Nothing outside a block depends on its inside, so a deep one can wait until the stack has unwound. */
function checkBlock(block: Block, type: Type, dirt: Dirt, state: Elaborator): Build<Core.Block> {
  let build: Build<Core.Block> | null = null;
  descend(state, () => {
    build = checkSteps(block, type, dirt, state);
  });
  return build ?? ((solution) => present(build, "elaborated block")(solution));
}

function checkSteps(block: Block, type: Type, dirt: Dirt, state: Elaborator): Build<Core.Block> {
  const steps: Build<Core.Step>[] = [];
  for (const step of block.steps) steps.push(checkStep(step, dirt, state));
  const last = block.result;
  const result = isAscribed(last, state)
    ? castComputation(inferAscribed(last, null, state), type, dirt, last.at, state)
    : checkComputation(last, type, dirt, state);
  return (solution) => {
    const built: Core.Step[] = [];
    for (const step of steps) built.push(step(solution));
    return { steps: built, result: result(solution), type: solution.type(type), dirt: solution.dirt(dirt) };
  };
}

function checkComputation(
  computation: Computation,
  type: Type,
  dirt: Dirt,
  state: Elaborator,
): Build<Core.Computation> {
  if (computation.kind === "match") return checkMatch(computation, type, dirt, state);
  return castComputation(inferComputation(computation, type, state), type, dirt, computation.at, state);
}

/** A computation with effects written in its type, or in that of the variable that it is bound to. */
function inferAscribed(
  computation: Computation,
  variable: Variable | null,
  state: Elaborator,
): Dirty<Core.Computation> {
  const type = fresh(state, computation);
  if (variable) ascribe(variable, type, computation.at, state);
  ascribe(computation, type, computation.at, state);
  const dirt = freshDirt(state.constraints);
  return { type, dirt, build: checkComputation(computation, type, dirt, state) };
}

/** Infers what is matched, and gives the patterns' variables their types. */
function inferMatched(value: Value, patterns: readonly Pattern[], state: Elaborator): Typed<Core.Value> {
  const type = patterns.some((pattern) => isPatternAscribed(pattern, state)) ? fresh(state, value) : null;
  const matched = type ? { type, build: checkValue(value, type, state) } : inferValue(value, state);
  const bind = ({ id }: Variable, part: Type): void => void state.variables.set(id, part);
  const visit = (pattern: Pattern, part: Type): void => ascribe(pattern, part, null, state);
  for (const pattern of patterns) bindPattern(pattern, matched.type, state.environment, bind, type ? visit : undefined);
  return matched;
}

function checkStep(step: Step, dirt: Dirt, state: Elaborator): Build<Core.Step> {
  switch (step.kind) {
    case "let": {
      const { variable, computation } = step;
      const inferred =
        isAscribed(variable, state) || isAscribed(computation, state)
          ? inferAscribed(computation, variable, state)
          : computation.kind === "match"
            ? inferMatch(computation, state)
            : inferComputation(computation, null, state);
      state.variables.set(variable.id, inferred.type);
      const cast = castComputation(inferred, inferred.type, dirt, computation.at, state);
      return (solution) => ({ kind: "let", variable, computation: cast(solution) });
    }
    case "unpack": {
      const value = inferMatched(step.value, [step.pattern], state);
      return (solution) => ({ kind: "unpack", pattern: step.pattern, value: value.build(solution) });
    }
    case "rec": {
      const bindings = inferBindings(step.bindings, state);
      return (solution) => ({ kind: "rec", bindings: bindings.map((binding) => binding.build(solution)) });
    }
  }
}

type Match = Extract<Computation, { readonly kind: "match" }>;

function inferMatch(match: Match, state: Elaborator): Dirty<Core.Computation> {
  const type = fresh(state, match);
  const dirt = freshDirt(state.constraints);
  return { type, dirt, build: checkMatch(match, type, dirt, state) };
}

function checkMatch(match: Match, type: Type, dirt: Dirt, state: Elaborator): Build<Core.Computation> {
  const scrutinee = inferMatched(
    match.scrutinee,
    match.cases.map(({ pattern }) => pattern),
    state,
  );
  const bodies: [Case, Build<Core.Block>][] = [];
  for (const each of match.cases) bodies.push([each, checkBlock(each.body, type, dirt, state)]);
  return (solution) => {
    const cases: Core.Case[] = [];
    for (const [{ pattern }, body] of bodies) cases.push({ pattern, body: body(solution) });
    const solved = { type: solution.type(type), dirt: solution.dirt(dirt) };
    return { kind: "match", at: match.at, scrutinee: scrutinee.build(solution), cases, ...solved };
  };
}

/** `wanted` is the type of its place, if it has one: a computation that can have any type takes that. */
function inferComputation(
  computation: Exclude<Computation, Match>,
  wanted: Type | null,
  state: Elaborator,
): Dirty<Core.Computation> {
  const { at } = computation;
  switch (computation.kind) {
    case "return": {
      const { type, build } = wanted
        ? { type: wanted, build: checkValue(computation.value, wanted, state) }
        : inferValue(computation.value, state);
      return { type, dirt: PURE, build: (solution) => ({ kind: "return", at, value: build(solution) }) };
    }
    case "apply": {
      const callee = inferValue(computation.callee, state);
      const { parameters, result, dirt } = asArrow(callee.type);
      const args = checkValues(computation.args, parameters, state);
      return {
        type: result,
        dirt,
        build: (solution) => ({ kind: "apply", at, callee: callee.build(solution), args: buildAll(args, solution) }),
      };
    }
    case "primitive":
      return isControl(computation.primitive)
        ? inferControl(computation.primitive, computation, state)
        : inferPrimitive(computation, state);
    case "perform":
    case "abort":
      return inferOperation(computation, wanted, state);
    case "handle":
      return inferHandle(computation, state);
    case "check": {
      const body = inferBlock(computation.body, state);
      return { type: UNIT_TYPE, dirt: PURE, build: (solution) => ({ kind: "check", at, body: body.build(solution) }) };
    }
    case "fail": {
      const type = wanted ?? fresh(state, computation);
      return { type, dirt: PURE, build: (solution) => ({ kind: "fail", at, type: solution.type(type) }) };
    }
  }
}

function inferOperation(
  computation: Extract<Computation, { readonly kind: "perform" | "abort" }>,
  wanted: Type | null,
  state: Elaborator,
): Dirty<Core.Computation> {
  const { at, operation } = computation;
  const declaration = state.environment.operation(operation);
  const instance = instantiateOperation(computation, declaration, state);
  const argument = checkValue(computation.argument, readType(declaration.argument, instance, state.environment), state);
  const call = (solution: Solution) => ({
    at,
    operation,
    instance: instance.map(solution.type),
    argument: argument(solution),
  });
  if (computation.kind === "abort") {
    const type = wanted ?? fresh(state, computation);
    return {
      type,
      dirt: PURE,
      build: (solution) => ({ kind: "abort", ...call(solution), type: solution.type(type) }),
    };
  }
  const operations = [operation.key];
  state.origins.set(operations, at);
  return {
    type: readType(declaration.result, instance, state.environment),
    dirt: { operations, row: null },
    build: (solution) => ({ kind: "perform", ...call(solution) }),
  };
}

/** The part of a type that stands where the parameter does in its declared form, if that has one. */
function parameterIn(declared: PlainType, type: Type): Type | null {
  if (declared.kind === "parameter") return type;
  const [inner] = declared.kind === "named" ? declared.args : [];
  return inner && type.kind === "named" ? parameterIn(inner, nth(type.args, 0)) : null;
}

function inferPrimitive(
  { at, primitive, args }: Extract<Computation, { readonly kind: "primitive" }>,
  state: Elaborator,
): Dirty<Core.Computation> {
  const { parameters, result, behaviour } = PRIMITIVES[primitive];
  let instance: Type | null = null;
  let builds: Build<Core.Value>[];
  if (comparesValues(primitive) || primitive === "to_string") {
    // These never look inside a function, so each argument keeps the type that it has.
    const inferred = args.map((arg) => inferValue(arg, state));
    instance = nth(inferred, 0).type;
    builds = inferred.map((arg) => arg.build);
  } else {
    if (behaviour === "stateful" && primitive !== "echo") {
      // A cell is used at the very type that it has, since a cast would have to copy it.
      const first = primitive === "cell" ? fresh(state, nth(args, 0)) : inferValue(nth(args, 0), state).type;
      instance = primitive === "cell" || first.kind !== "named" ? first : nth(first.args, 0);
    } else if (isLibraryPrimitive(primitive)) instance = parameterIn(nth(parameters, 0), fresh(state, nth(args, 0)));
    const types = parameters.map((parameter) => declaredType(parameter, instance ? [instance] : []));
    builds = checkValues(args, types, state);
  }
  return {
    type: declaredType(result, instance ? [instance] : []),
    dirt: PURE,
    build: (solution) => ({
      kind: "primitive",
      at,
      primitive,
      args: buildAll(builds, solution),
      instance: instance && solution.type(instance),
    }),
  };
}

/** The arrow that fixes the types of a control primitive. A continuation is not cast, which would hide its clean-ups. */
function controlInstance(primitive: ControlPrimitive, args: readonly Value[], state: Elaborator): Type {
  switch (primitive) {
    case "protect":
      return fresh(state, nth(args, 1));
    case "attempt":
      return fresh(state, nth(args, 0));
    case "tasks":
      return fresh(state, nth(args, 2));
    case "discarder":
      return inferValue(nth(args, 0), state).type;
  }
}

function inferControl(
  primitive: ControlPrimitive,
  { at, args }: Extract<Computation, { readonly kind: "primitive" }>,
  state: Elaborator,
): Dirty<Core.Computation> {
  const instance = asArrow(controlInstance(primitive, args, state));
  const { parameters, result, dirt } = controlType(primitive, instance);
  const builds =
    primitive === "discarder" ? [inferValue(nth(args, 0), state).build] : checkValues(args, parameters, state);
  return {
    type: result,
    dirt,
    build: (solution) => ({
      kind: "primitive",
      at,
      primitive,
      args: buildAll(builds, solution),
      instance: solution.type(instance),
    }),
  };
}

function inferHandle(handle: Handle, state: Elaborator): Dirty<Core.Computation> {
  const body = inferBlock(handle.body, state);
  state.variables.set(handle.parameter.id, body.type);
  ascribe(handle.parameter, body.type, null, state);
  const returned = inferBlock(handle.returned, state);
  const { type, dirt } = returned;
  const handled: string[] = [];
  const clauses = handle.clauses.map((clause): Build<Core.Clause> => {
    const declaration = state.environment.operation(clause.operation);
    // Once an abortive operation travels as `abort` it is in no dirt, and listing it would only make code monadic.
    if (clause.resume !== "never" || !isAbortive(declaration)) handled.push(clause.operation.key);
    const own = abstractTypes(clause.parameter, declaration);
    const result = readType(declaration.result, own, state.environment);
    const argument = readType(declaration.argument, own, state.environment);
    state.variables.set(clause.parameter.id, argument);
    ascribe(clause.parameter, argument, null, state);
    if (typeof clause.resume !== "string") {
      state.variables.set(clause.resume.id, {
        kind: "arrow",
        parameters: [result],
        result: type,
        dirt,
        handler: false,
      });
    }
    const built = checkBlock(clause.body, clause.resume === "tail" ? result : type, dirt, state);
    return (solution) => ({ ...clause, body: built(solution) });
  });
  const allowed = extendDirt(handled.sort(), dirt);
  state.constraints.subdirts.push({ from: body.dirt, to: allowed, at: handle.at });
  return {
    type,
    dirt,
    build: (solution) => ({
      kind: "handle",
      at: handle.at,
      parameter: handle.parameter,
      cell: handle.cell?.kind === "variable" ? handle.cell.variable : null,
      body: body.build(solution),
      forwarding: solution.derive.dirt(solution.dirt(body.dirt), solution.dirt(allowed)),
      clauses: buildAll(clauses, solution),
      returned: returned.build(solution),
    }),
  };
}
