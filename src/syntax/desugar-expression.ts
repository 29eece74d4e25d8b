// From expressions to fine-grain call-by-value, left to right:
//
//   f (g x) (h y)      let t1 = g x in let t2 = f t1 in let t3 = h y in t2 t3
//
// Variables are unique, so the steps of a subexpression simply join those of the enclosing block.
import type { Expression, ExpressionOf } from "./ast.ts";
import {
  annotate,
  type Builder,
  branch,
  lambda,
  newVariable,
  only,
  returning,
  settle,
  unbindLocals,
  unit,
} from "./builder.ts";
import { desugarFun, desugarLet } from "./desugar-binding.ts";
import { desugarApply, desugarChain, desugarName } from "./desugar-call.ts";
import { abstractCases, desugarCases } from "./desugar-cases.ts";
import { desugarConstruct, desugarProject, desugarRecord } from "./desugar-data.ts";
import { desugarHandler, desugarPerform, desugarWith, handleWith } from "./desugar-handler.ts";
import { spanOf } from "./resolver.ts";
import type { Block, Computation, Step, Value } from "./term.ts";

/** Adds to `steps` all but the last thing that the expression does, and gives that. */
export function compute(builder: Builder, syntax: Expression, steps: Step[]): Computation {
  switch (syntax.kind) {
    case "name":
      return desugarName(builder, syntax);
    case "constant":
      return returning({ kind: "constant", at: spanOf(builder, syntax), constant: syntax.constant });
    case "construct":
      return desugarConstruct(builder, syntax, steps);
    case "tuple":
    case "list":
      return desugarItems(builder, syntax, steps);
    case "record":
      return desugarRecord(builder, syntax, steps);
    case "project":
      return desugarProject(builder, syntax, steps);
    case "annotated":
      return desugarAnnotated(builder, syntax, steps);
    case "apply":
      return desugarApply(builder, syntax, steps);
    case "left":
    case "right":
      return desugarChain(builder, syntax, steps);
    case "sequence":
      return desugarSequence(builder, syntax, steps);
    case "if":
      return desugarIf(builder, syntax, steps);
    case "fun":
      return desugarFun(builder, syntax);
    case "function":
      return desugarFunction(builder, syntax);
    case "match":
      return desugarCases(
        builder,
        spanOf(builder, syntax),
        evaluate(builder, syntax.scrutinee, steps),
        syntax.cases,
        steps,
      );
    case "perform":
      return desugarPerform(builder, syntax, steps);
    case "handler":
      return desugarHandler(builder, syntax);
    case "handle":
      return handleWith(builder, spanOf(builder, syntax), block(builder, syntax.body), syntax.clauses, steps);
    case "with":
      return desugarWith(builder, syntax, steps);
    case "check":
      return { kind: "check", at: spanOf(builder, syntax), body: block(builder, syntax.body) };
  }
}

export function evaluate(builder: Builder, syntax: Expression, steps: Step[]): Value {
  return settle(builder, compute(builder, syntax, steps), steps);
}

export function block(builder: Builder, syntax: Expression): Block {
  const steps: Step[] = [];
  return { steps, result: compute(builder, syntax, steps) };
}

function desugarItems(builder: Builder, syntax: ExpressionOf<"tuple" | "list">, steps: Step[]): Computation {
  const at = spanOf(builder, syntax);
  const items: Value[] = [];
  for (const item of syntax.items) items.push(settle(builder, compute(builder, item, steps), steps));
  if (syntax.kind === "tuple") return returning({ kind: "tuple", at, items });
  return returning({ kind: "list", at, items, rest: syntax.rest && evaluate(builder, syntax.rest, steps) });
}

function desugarAnnotated(builder: Builder, syntax: ExpressionOf<"annotated">, steps: Step[]): Computation {
  const result = compute(builder, syntax.body, steps);
  annotate(builder, result.kind === "return" ? result.value : result, syntax.type);
  return result;
}

function desugarSequence(builder: Builder, syntax: ExpressionOf<"sequence">, steps: Step[]): Computation {
  const scope = builder.hidden.length;
  for (const statement of syntax.statements) {
    if (statement.kind === "let") desugarLet(builder, statement, steps);
    else
      steps.push({ kind: "let", computation: compute(builder, statement.body, steps), variable: newVariable(builder) });
  }
  const result = compute(builder, syntax.result, steps);
  unbindLocals(builder, scope);
  return result;
}

function desugarIf(builder: Builder, syntax: ExpressionOf<"if">, steps: Step[]): Computation {
  const at = spanOf(builder, syntax);
  const condition = evaluate(builder, syntax.condition, steps);
  return branch(
    at,
    condition,
    block(builder, syntax.yes),
    syntax.no ? block(builder, syntax.no) : only(returning(unit(at))),
  );
}

function desugarFunction(builder: Builder, syntax: ExpressionOf<"function">): Computation {
  const at = spanOf(builder, syntax);
  const { parameter, body } = abstractCases(builder, at, syntax.cases);
  return returning(lambda(at, parameter, body));
}
