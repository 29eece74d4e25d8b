// Generic walks over terms, so that a rewrite says only what it changes.
import type { Variable } from "./name.ts";
import type { Pattern } from "./pattern.ts";
import type { Block, Case, Clause, Computation, Definition, Handle, Lambda, Step, Value } from "./term.ts";

export interface Rewriter {
  readonly value: (value: Value) => Value;
  readonly lambda: (lambda: Lambda) => Lambda;
  /** May put steps before the computation, by adding them to `before`. */
  readonly computation: (computation: Computation, before: Step[]) => Computation;
  readonly block: (block: Block) => Block;
  readonly binder: (variable: Variable) => Variable;
  readonly pattern: (pattern: Pattern) => Pattern;
}

/** Rebuilds everything that `overrides` does not speak for. An override goes on inwards with a `map` function. */
export function rewriter(overrides: Partial<Rewriter>): Rewriter {
  const self: Rewriter = {
    value: overrides.value ?? ((value) => mapValue(value, self)),
    lambda: overrides.lambda ?? ((lambda) => mapLambda(lambda, self)),
    computation: overrides.computation ?? ((computation) => mapComputation(computation, self)),
    block: overrides.block ?? ((block) => mapBlock(block, self)),
    binder: overrides.binder ?? ((variable) => variable),
    pattern: overrides.pattern ?? ((pattern) => pattern),
  };
  return self;
}

export function mapLambda({ at, parameters, body, handler }: Lambda, go: Rewriter): Lambda {
  return { kind: "lambda", at, parameters: parameters.map(go.binder), body: go.block(body), handler };
}

export function mapValue(value: Value, go: Pick<Rewriter, "value" | "lambda">): Value {
  switch (value.kind) {
    case "variable":
    case "global":
    case "constant":
      return value;
    case "lambda":
      return go.lambda(value);
    case "tuple":
      return { kind: "tuple", at: value.at, items: value.items.map(go.value) };
    case "list":
      return { kind: "list", at: value.at, items: value.items.map(go.value), rest: value.rest && go.value(value.rest) };
    case "construct":
      return {
        kind: "construct",
        at: value.at,
        type: value.type,
        tag: value.tag,
        argument: value.argument && go.value(value.argument),
      };
    case "record":
      return { kind: "record", at: value.at, type: value.type, fields: value.fields.map(go.value) };
  }
}

export function mapComputation(computation: Computation, go: Rewriter): Computation {
  const { at } = computation;
  switch (computation.kind) {
    case "return":
      return { kind: "return", at, value: go.value(computation.value) };
    case "apply": {
      const { callee, args, handler } = computation;
      return { kind: "apply", at, callee: go.value(callee), args: args.map(go.value), handler };
    }
    case "primitive":
      return { kind: "primitive", at, primitive: computation.primitive, args: computation.args.map(go.value) };
    case "perform":
    case "abort":
      return { kind: computation.kind, at, operation: computation.operation, argument: go.value(computation.argument) };
    case "match": {
      const scrutinee = go.value(computation.scrutinee);
      const cases: Case[] = [];
      for (const { pattern, body } of computation.cases)
        cases.push({ pattern: go.pattern(pattern), body: go.block(body) });
      return { kind: "match", at, scrutinee, cases };
    }
    case "handle": {
      const body = go.block(computation.body);
      const clauses: Clause[] = [];
      for (const { operation, parameter, resume, body } of computation.clauses) {
        clauses.push({
          operation,
          parameter: go.binder(parameter),
          resume: typeof resume === "string" ? resume : go.binder(resume),
          body: go.block(body),
        });
      }
      const parameter = go.binder(computation.parameter);
      const handle: Handle = { kind: "handle", at, body, clauses, parameter, returned: go.block(computation.returned) };
      return computation.cell ? { ...handle, cell: go.value(computation.cell) } : handle;
    }
    case "check":
      return { kind: "check", at, body: go.block(computation.body) };
    case "fail":
      return { kind: "fail", at };
  }
}

function unpackStep(value: Value, pattern: Pattern): Step {
  return { kind: "unpack", pattern, value };
}

export function mapStep(step: Step, go: Rewriter, before: Step[]): Step {
  switch (step.kind) {
    case "let": {
      const computation = go.computation(step.computation, before);
      return { kind: "let", variable: go.binder(step.variable), computation };
    }
    case "unpack":
      return unpackStep(go.value(step.value), go.pattern(step.pattern));
    case "rec": {
      const named = step.bindings.map(({ variable, lambda }) => ({ variable: go.binder(variable), lambda }));
      return { kind: "rec", bindings: named.map(({ variable, lambda }) => ({ variable, lambda: go.lambda(lambda) })) };
    }
  }
}

export function mapBlock(block: Block, go: Rewriter): Block {
  const steps: Step[] = [];
  for (const step of block.steps) {
    const mapped = mapStep(step, go, steps);
    steps.push(mapped);
  }
  return { steps, result: go.computation(block.result, steps) };
}

export function mapDefinition(definition: Definition, go: Rewriter): Definition {
  if (definition.kind === "value") return { ...definition, body: go.block(definition.body) };
  const named = definition.members.map(({ name, variable, lambda }) => ({
    name,
    variable: go.binder(variable),
    lambda,
  }));
  const members = named.map(({ name, variable, lambda }) => ({ name, variable, lambda: go.lambda(lambda) }));
  return { kind: "functions", at: definition.at, members };
}

/** Called before a node's parts are visited. */
interface Visitor {
  readonly value?: (value: Value) => void;
  readonly computation?: (computation: Computation) => void;
  readonly step?: (step: Step) => void;
  readonly block?: (block: Block) => void;
}

export function valueParts(value: Value): readonly Value[] {
  switch (value.kind) {
    case "tuple":
      return value.items;
    case "list":
      return value.rest ? [...value.items, value.rest] : value.items;
    case "construct":
      return value.argument ? [value.argument] : [];
    case "record":
      return value.fields;
    case "variable":
    case "global":
    case "constant":
    case "lambda":
      return [];
  }
}

export function operands(computation: Computation): readonly Value[] {
  switch (computation.kind) {
    case "return":
      return [computation.value];
    case "apply":
      return [computation.callee, ...computation.args];
    case "primitive":
      return computation.args;
    case "perform":
    case "abort":
      return [computation.argument];
    case "match":
      return [computation.scrutinee];
    case "handle":
    case "check":
    case "fail":
      return [];
  }
}

export function innerBlocks(computation: Computation): readonly Block[] {
  switch (computation.kind) {
    case "match":
      return computation.cases.map((each) => each.body);
    case "handle":
      return [computation.body, ...computation.clauses.map((clause) => clause.body), computation.returned];
    case "check":
      return [computation.body];
    case "return":
    case "apply":
    case "primitive":
    case "perform":
    case "abort":
    case "fail":
      return [];
  }
}

/** A visitor with every field, so that the walk below meets only one kind of object. */
type Hooks = { readonly [Kind in keyof Visitor]-?: NonNullable<Visitor[Kind]> | null };

function hooksOf({ value, computation, step, block }: Visitor): Hooks {
  return { value: value ?? null, computation: computation ?? null, step: step ?? null, block: block ?? null };
}

function walkValues(values: readonly Value[], hooks: Hooks): void {
  for (const value of values) walkValue(value, hooks);
}

function walkValue(value: Value, hooks: Hooks): void {
  hooks.value?.(value);
  const { kind } = value;
  if (kind === "variable" || kind === "constant" || kind === "global") return;
  if (kind === "lambda") walkBlock(value.body, hooks);
  else walkValues(valueParts(value), hooks);
}

function walkComputation(computation: Computation, hooks: Hooks): void {
  hooks.computation?.(computation);
  const { kind } = computation;
  // The commonest kinds are spelt out, which spares making their lists.
  if (kind === "return") walkValue(computation.value, hooks);
  else if (kind === "primitive") walkValues(computation.args, hooks);
  else if (kind === "apply") {
    walkValue(computation.callee, hooks);
    walkValues(computation.args, hooks);
  } else if (kind === "match") {
    walkValue(computation.scrutinee, hooks);
    for (const { body } of computation.cases) walkBlock(body, hooks);
  } else {
    walkValues(operands(computation), hooks);
    for (const block of innerBlocks(computation)) walkBlock(block, hooks);
  }
}

function walkBlock(block: Block, hooks: Hooks): void {
  hooks.block?.(block);
  for (const step of block.steps) {
    hooks.step?.(step);
    if (step.kind === "let") walkComputation(step.computation, hooks);
    else if (step.kind === "unpack") walkValue(step.value, hooks);
    else for (const { lambda } of step.bindings) walkValue(lambda, hooks);
  }
  walkComputation(block.result, hooks);
}

export function visitBlock(block: Block, visitor: Visitor): void {
  walkBlock(block, hooksOf(visitor));
}

export function visitDefinition(definition: Definition, visitor: Visitor): void {
  const hooks = hooksOf(visitor);
  if (definition.kind === "value") walkBlock(definition.body, hooks);
  else {
    hooks.step?.({ kind: "rec", bindings: definition.members });
    for (const { lambda } of definition.members) walkValue(lambda, hooks);
  }
}

export function visitCode(code: Block | Definition, visitor: Visitor): void {
  if ("steps" in code) visitBlock(code, visitor);
  else visitDefinition(code, visitor);
}

export function someComputation(code: Block | Definition, test: (computation: Computation) => boolean): boolean {
  let found = false;
  const visitor: Visitor = {
    computation(computation) {
      found ||= test(computation);
    },
  };
  visitCode(code, visitor);
  return found;
}

/** A call costs little beside a loop, so a function with one is never small. */
const LOOP = 10;

/** Roughly the count of operations in the code: variables and constants are free. */
export function sizeOf(block: Block): number {
  let size = 0;
  visitBlock(block, {
    step: (step) => {
      if (step.kind === "rec") size += LOOP;
    },
    value: (value) => {
      if (value.kind === "lambda") size++;
      else if (value.kind !== "variable" && value.kind !== "constant" && value.kind !== "global")
        size += (valueParts(value).length + 1) >> 1;
    },
    computation: (computation) => {
      size += computation.kind === "match" ? computation.cases.length : computation.kind === "return" ? 0 : 1;
    },
  });
  return size;
}

export function definitionSize(definition: Definition): number {
  if (definition.kind === "value") return sizeOf(definition.body);
  return definition.members.reduce((size, { lambda }) => size + sizeOf(lambda.body), 0);
}
