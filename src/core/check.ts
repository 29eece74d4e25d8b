// The paper's typing rules for terms. Inference is not trusted: tests run this on what every stage produces.

import { CompilerFault, nth, present } from "../invariant.ts";
import { isControl } from "../ir/control.ts";
import type { Name, Variable } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import { isBuiltin } from "../ir/plain-type.ts";
import { comparesValues, PRIMITIVES } from "../ir/primitive.ts";
import { abstractsIn, abstractTypes } from "./abstract.ts";
import { checkDirtCoercion, coercionEnds, demand } from "./check-coercion.ts";
import type { Coercion } from "./coercion.ts";
import { argumentType, bindPattern, constantType, elementType, fieldTypes, UNIT_TYPE } from "./components.ts";
import type { Context, Scheme } from "./context.ts";
import { controlType } from "./control.ts";
import { type Reading, readType } from "./declared.ts";
import { ANY_DIRT, type Dirt, extendDirt, includesOperations, isAny, PURE, rowDirt, sameDirt } from "./dirt.ts";
import { substitute, substituteDirt } from "./substitution.ts";
import type { Binding, Block, Computation, Definition, GlobalUse, Handle, PrimitiveCall, Value } from "./term.ts";
import { declaredType, decorate, sameType, skeletonOf, type Type } from "./type.ts";

export interface CheckEnvironment extends Reading {
  scheme(name: Name): Scheme;
}

interface Checker {
  readonly context: Context;
  readonly environment: CheckEnvironment;
  /** Null once its scope has ended. */
  readonly variables: Map<number, Type | null>;
  /** The ids of the variables in scope, innermost last. */
  readonly scope: number[];
  /** The ids of the abstract types of the clauses around. */
  readonly abstracts: readonly string[];
}

interface Dirty {
  readonly type: Type;
  readonly dirt: Dirt;
}

/** Throws a `CompilerFault` that names the broken rule. */
export function checkDefinition(definition: Definition, environment: CheckEnvironment): void {
  const checker: Checker = { context: definition.context, environment, variables: new Map(), scope: [], abstracts: [] };
  if (definition.kind === "functions") checkBindings(definition.members, checker);
  else checkBlock(definition.body, checker);
}

function checkScope(type: Type, { abstracts }: Checker): void {
  demand(
    abstractsIn(type).every((id) => abstracts.includes(id)),
    "an abstract type is outside its clause",
  );
}

function bind(checker: Checker, variable: Variable, type: Type): void {
  demand(!checker.variables.has(variable.id), "a variable is bound twice");
  checkScope(type, checker);
  checker.variables.set(variable.id, type);
  checker.scope.push(variable.id);
}

/** Ends the scope of all but the outermost `count` variables. */
function unbind({ variables, scope }: Checker, count: number): void {
  for (const id of scope.splice(count)) variables.set(id, null);
}

/** `bindPattern` looks only at the parts of a pattern, so one without parts could pass for any type. */
function checkHead(pattern: Pattern, type: Type): void {
  if (pattern.kind === "list") demand(isBuiltin(type, "list"), "a list pattern is of another type");
  if (pattern.kind === "construct" || pattern.kind === "record")
    demand(type.kind === "named" && type.name.key === pattern.type.key, "a pattern is of another declared type");
}

function checkPattern(pattern: Pattern, type: Type, checker: Checker): void {
  bindPattern(pattern, type, checker.environment, (variable, part) => bind(checker, variable, part), checkHead);
}

function expect(value: Value, type: Type, checker: Checker): void {
  demand(sameType(checkValue(value, checker), type), `a ${value.kind} has another type than its place`);
}

function expectAll(values: readonly Value[], types: readonly Type[], checker: Checker): void {
  demand(values.length === types.length, "the count of values is wrong");
  for (const [index, value] of values.entries()) expect(value, nth(types, index), checker);
}

function expectBlock(block: Block, { type, dirt }: Dirty, checker: Checker): void {
  checkBlock(block, checker);
  demand(sameType(block.type, type) && sameDirt(block.dirt, dirt), "a block has another type than its place");
}

function checkCast(from: Type, coercion: Coercion, checker: Checker): Type {
  const ends = coercionEnds(coercion, checker.context, checker.environment);
  demand(sameType(ends.from, from), "a cast starts at another type");
  return ends.to;
}

function checkBindings(bindings: readonly Binding[], checker: Checker): void {
  for (const { variable, lambda } of bindings) bind(checker, variable, lambda.type);
  for (const { lambda } of bindings) checkValue(lambda, checker);
}

function checkValue(value: Value, checker: Checker): Type {
  switch (value.kind) {
    case "variable":
      return present(checker.variables.get(value.variable.id), `variable ${value.variable.text}`);
    case "global":
      return checkInstance(value, checker);
    case "constant":
      return constantType(value.constant);
    case "tuple":
      return { kind: "tuple", items: value.items.map((item) => checkValue(item, checker)) };
    case "list":
      for (const item of value.items) expect(item, elementType(value.type), checker);
      if (value.rest) expect(value.rest, value.type, checker);
      return value.type;
    case "construct": {
      const argument = argumentType(value.type, value.tag, checker.environment);
      expectAll(value.argument ? [value.argument] : [], argument ? [argument] : [], checker);
      return value.type;
    }
    case "record":
      expectAll(value.fields, fieldTypes(value.type, checker.environment), checker);
      return value.type;
    case "lambda": {
      const outer = checker.scope.length;
      demand(value.parameters.length === value.type.parameters.length, "the count of parameters is wrong");
      for (const [index, variable] of value.parameters.entries()) {
        bind(checker, variable, nth(value.type.parameters, index));
      }
      expectBlock(value.body, { type: value.type.result, dirt: value.type.dirt }, checker);
      unbind(checker, outer);
      return value.type;
    }
    case "cast":
      return checkCast(checkValue(value.value, checker), value.coercion, checker);
  }
}

/** An instance is a valid substitution from the scheme's context to this one. */
function checkInstance({ name, instance }: GlobalUse, checker: Checker): Type {
  const { context, type } = checker.environment.scheme(name);
  const image = (id: number): Type => present(instance.types.get(id), "type argument");
  const skeletons = new Map<number, Type>();
  for (const { id, skeleton } of context.types) {
    demand(sameSkeleton(skeletons.get(skeleton) ?? image(id), image(id)), "an instance splits a skeleton");
    skeletons.set(skeleton, image(id));
  }
  for (const [index, edge] of context.typeEdges.entries()) {
    const to = checkCast(image(edge.from), nth(instance.typeCoercions, index), checker);
    demand(sameType(to, image(edge.to)), "a coercion argument ends at another type");
  }
  for (const [index, edge] of context.dirtEdges.entries()) {
    const coercion = nth(instance.dirtCoercions, index);
    checkDirtCoercion(coercion, checker.context);
    demand(
      sameDirt(coercion.from, substituteDirt(rowDirt(edge.from), instance)) &&
        sameDirt(coercion.to, substituteDirt({ operations: edge.operations, row: edge.to }, instance)),
      "a dirt coercion argument relates other dirts",
    );
  }
  return substitute(type, instance);
}

function sameSkeleton(left: Type, right: Type): boolean {
  const erase = (type: Type): Type =>
    decorate(
      skeletonOf(type),
      (id) => ({ kind: "parameter", id, skeleton: id }),
      () => ANY_DIRT,
    );
  return sameType(erase(left), erase(right));
}

function checkBlock(block: Block, checker: Checker): void {
  const outer = checker.scope.length;
  checkScope(block.type, checker);
  for (const step of block.steps) {
    if (step.kind === "rec") checkBindings(step.bindings, checker);
    else if (step.kind === "unpack") checkPattern(step.pattern, checkValue(step.value, checker), checker);
    else {
      const { type, dirt } = checkComputation(step.computation, checker);
      demand(sameDirt(dirt, block.dirt), "a step has another dirt than its block");
      bind(checker, step.variable, type);
    }
  }
  const { type, dirt } = checkComputation(block.result, checker);
  demand(sameType(type, block.type) && sameDirt(dirt, block.dirt), "a result has another type than its block");
  unbind(checker, outer);
}

function checkComputation(computation: Computation, checker: Checker): Dirty {
  const { environment } = checker;
  switch (computation.kind) {
    case "return":
      return { type: checkValue(computation.value, checker), dirt: PURE };
    case "apply": {
      const callee = checkValue(computation.callee, checker);
      if (callee.kind !== "arrow") throw new CompilerFault("ill-typed CoreEff: a callee is not a function");
      expectAll(computation.args, callee.parameters, checker);
      return { type: callee.result, dirt: callee.dirt };
    }
    case "primitive":
      return checkControl(computation, checker) ?? { type: checkPrimitive(computation, checker), dirt: PURE };
    case "perform":
    case "abort": {
      const { name, parameters, argument, result } = environment.operation(computation.operation);
      const { instance } = computation;
      demand(instance.length === parameters.length, "the count of an operation's types is wrong");
      expect(computation.argument, readType(argument, instance, environment), checker);
      if (computation.kind === "abort") return { type: computation.type, dirt: PURE };
      return { type: readType(result, instance, environment), dirt: { operations: [name.key], row: null } };
    }
    case "match": {
      const type = checkValue(computation.scrutinee, checker);
      demand(computation.cases.length > 0 || isBuiltin(type, "empty"), "a match has no cases");
      const outer = checker.scope.length;
      for (const { pattern, body } of computation.cases) {
        checkPattern(pattern, type, checker);
        expectBlock(body, computation, checker);
        unbind(checker, outer);
      }
      return computation;
    }
    case "handle":
      return checkHandle(computation, checker);
    case "check":
      checkBlock(computation.body, checker);
      return { type: UNIT_TYPE, dirt: PURE };
    case "fail":
      return { type: computation.type, dirt: PURE };
    case "cast": {
      const { type, dirt } = checkComputation(computation.computation, checker);
      checkDirtCoercion(computation.dirt, checker.context);
      demand(sameDirt(dirt, computation.dirt.from), "a cast starts at another dirt");
      return { type: checkCast(type, computation.coercion, checker), dirt: computation.dirt.to };
    }
  }
}

function checkControl({ primitive, args, instance }: PrimitiveCall, checker: Checker): Dirty | null {
  if (!isControl(primitive) || instance?.kind !== "arrow") return null;
  const { parameters, result, dirt } = controlType(primitive, instance);
  expectAll(args, parameters, checker);
  return { type: result, dirt };
}

function checkPrimitive({ primitive, args, instance }: PrimitiveCall, checker: Checker): Type {
  const { parameters, result } = PRIMITIVES[primitive];
  const instances = instance ? [instance] : [];
  if (comparesValues(primitive)) {
    demand(args.length === parameters.length, "the count of compared values is wrong");
    for (const arg of args)
      demand(sameSkeleton(checkValue(arg, checker), nth(instances, 0)), "compared skeletons differ");
  } else {
    const types = parameters.map((parameter) => declaredType(parameter, instances));
    expectAll(args, types, checker);
  }
  return declaredType(result, instances);
}

function checkHandle({ body, forwarding, clauses, parameter, returned }: Handle, checker: Checker): Dirty {
  const outer = checker.scope.length;
  checkBlock(body, checker);
  bind(checker, parameter, body.type);
  checkBlock(returned, checker);
  unbind(checker, outer);
  const { type, dirt } = returned;
  const allowed = extendDirt(clauses.map((clause) => clause.operation.key).sort(), dirt);
  checkDirtCoercion(forwarding, checker.context);
  demand(
    sameDirt(forwarding.from, body.dirt) &&
      (isAny(allowed) ||
        (forwarding.to.row === allowed.row && includesOperations(allowed.operations, forwarding.to.operations))),
    "a handler lets through an operation that its dirt lacks",
  );
  for (const clause of clauses) {
    const declaration = checker.environment.operation(clause.operation);
    const own = abstractTypes(clause.parameter, declaration);
    const inside = { ...checker, abstracts: [...checker.abstracts, ...own.map(({ id }) => id)] };
    const result = readType(declaration.result, own, checker.environment);
    bind(inside, clause.parameter, readType(declaration.argument, own, checker.environment));
    if (typeof clause.resume !== "string") {
      bind(inside, clause.resume, { kind: "arrow", parameters: [result], result: type, dirt, handler: false });
    }
    expectBlock(clause.body, { type: clause.resume === "tail" ? result : type, dirt }, inside);
    unbind(checker, outer);
  }
  return returned;
}
