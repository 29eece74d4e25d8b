import type { Binding, Block, Computation, Definition, Expression, Step } from "./form.ts";

export function expressionParts(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "primitive":
      return expression.args;
    case "tuple":
      return expression.items;
    case "list":
      return expression.rest ? [...expression.items, expression.rest] : expression.items;
    case "construct":
      return expression.argument ? [expression.argument] : [];
    case "record":
      return expression.fields;
    case "cast":
      return [expression.value];
    case "conditional":
      return [expression.test, expression.yes, expression.no];
    case "variable":
    case "global":
    case "constant":
    case "lambda":
    case "shape":
      return [];
  }
}

export function computationOperands(computation: Computation): readonly Expression[] {
  switch (computation.kind) {
    case "primitive":
      return computation.args;
    case "value":
    case "return":
      return [computation.value];
    case "call":
      return [computation.callee, ...computation.args];
    case "match":
      return [computation.scrutinee];
    case "perform":
    case "abort":
      return [computation.argument];
    case "handle":
    case "force":
    case "check":
    case "fail":
      return [];
  }
}

export function computationBlocks(computation: Computation): readonly Block[] {
  switch (computation.kind) {
    case "match":
      return computation.cases.map(({ body }) => body);
    case "handle":
      return [computation.body, ...computation.clauses.map(({ body }) => body), computation.returned];
    case "force":
    case "check":
      return [computation.body];
    case "primitive":
    case "value":
    case "return":
    case "call":
    case "perform":
    case "abort":
    case "fail":
      return [];
  }
}

export function functionsOf(step: Step): readonly Binding[] {
  if (step.kind === "rec") return step.bindings;
  if (step.kind === "unpack") return [];
  const { variable, computation } = step;
  const value = computation.kind === "value" || computation.kind === "return" ? computation.value : null;
  return value?.kind === "lambda" ? [{ variable, lambda: value }] : [];
}

export function definitionBlocks(definition: Definition): readonly Block[] {
  return definition.kind === "value" ? [definition.body] : definition.members.map(({ lambda }) => lambda.body);
}

interface FormVisitor {
  /** `depth` counts the functions and handlers around it. */
  readonly block?: (block: Block, depth: number) => void;
  readonly computation?: (computation: Computation) => void;
  readonly expression?: (expression: Expression, depth: number) => void;
}

export function visitForm(root: Block, visitor: FormVisitor): void {
  const blocks: [Block, number][] = [[root, 0]];
  const expression = (given: Expression, depth: number): void => {
    visitor.expression?.(given, depth);
    if (given.kind === "lambda") blocks.push([given.body, depth + 1]);
    else if (given.kind !== "variable") for (const part of expressionParts(given)) expression(part, depth);
  };
  const computation = (given: Computation, depth: number): void => {
    visitor.computation?.(given);
    for (const operand of computationOperands(given)) expression(operand, depth);
    for (const block of computationBlocks(given)) blocks.push([block, given.kind === "match" ? depth : depth + 1]);
  };
  for (const [block, depth] of blocks) {
    visitor.block?.(block, depth);
    for (const step of block.steps) {
      if (step.kind === "rec") for (const { lambda } of step.bindings) expression(lambda, depth);
      else if (step.kind === "unpack") expression(step.value, depth);
      else computation(step.computation, depth);
    }
    computation(block.result, depth);
  }
}
