// From expressions to fine-grain call-by-value, left to right:
//
//   f (g x) (h y)      let t1 = g x in let t2 = f t1 in let t3 = h y in t2 t3
//
// Variables are unique, so the steps of a subexpression simply join those of the enclosing block.

import { nth } from "../invariant.ts";
import type { Block, Computation, Step, Value } from "../ir/term.ts";
import type { Expression, ExpressionOf } from "../syntax/ast.ts";
import { tight } from "../tight.ts";
import { desugarFun, desugarLet } from "./binding.ts";
import {
  annotate,
  type Builder,
  branch,
  failing,
  lambda,
  newVariable,
  only,
  returning,
  settle,
  unbindLocals,
  unit,
} from "./builder.ts";
import { desugarApply, desugarChain, desugarName } from "./call.ts";
import { abstractCases, desugarCases } from "./cases.ts";
import { desugarConstruct, desugarProject, desugarRecord } from "./data.ts";
import { desugarHandle, desugarPerform, desugarWith } from "./handler.ts";
import { spanOf } from "./resolver.ts";

/** Adds to `steps` all but the last thing that the expression does, and gives that. */
type Rule<Syntax> = (builder: Builder, syntax: Syntax, steps: Step[]) => Computation;

const RULES: { readonly [Kind in Expression["kind"]]: Rule<ExpressionOf<Kind>> } = {
  name: desugarName,
  constant: (builder, syntax) =>
    returning({ kind: "constant", at: spanOf(builder, syntax), constant: syntax.constant }),
  construct: desugarConstruct,
  tuple: desugarItems,
  list: desugarItems,
  record: desugarRecord,
  project: desugarProject,
  annotated: desugarAnnotated,
  apply: desugarApply,
  left: desugarChain,
  right: desugarChain,
  sequence: desugarSequence,
  if: desugarIf,
  fun: desugarFun,
  function: desugarFunction,
  match: (builder, syntax, steps) =>
    desugarCases(
      builder,
      spanOf(builder, syntax),
      evaluate(builder, syntax.scrutinee, steps),
      syntax.cases,
      steps,
      null,
    ),
  perform: desugarPerform,
  handler: desugarHandle,
  handle: desugarHandle,
  with: desugarWith,
  check: (builder, syntax) => ({ kind: "check", at: spanOf(builder, syntax), body: block(builder, syntax.body) }),
  invalid(builder, syntax) {
    builder.mistakes++;
    return failing(spanOf(builder, syntax));
  },
};

/**
 * Rules call each other through this, not through a dispatching frame, so that 1,000 levels fit Node's stack.
 * For the same reason they count where they could write `for ... of`, which makes a frame far larger.
 */
export function ruleFor(syntax: Expression): Rule<Expression> {
  return RULES[syntax.kind] as Rule<Expression>;
}

export function evaluate(builder: Builder, syntax: Expression, steps: Step[]): Value {
  return settle(builder, ruleFor(syntax)(builder, syntax, steps), steps);
}

export function block(builder: Builder, syntax: Expression): Block {
  const steps: Step[] = [];
  const result = ruleFor(syntax)(builder, syntax, steps);
  return { steps: tight(steps), result };
}

function desugarItems(builder: Builder, syntax: ExpressionOf<"tuple" | "list">, steps: Step[]): Computation {
  const at = spanOf(builder, syntax);
  const items: Value[] = [];
  for (const item of syntax.items) items.push(settle(builder, ruleFor(item)(builder, item, steps), steps));
  if (syntax.kind === "tuple") return returning({ kind: "tuple", at, items });
  return returning({ kind: "list", at, items, rest: syntax.rest && evaluate(builder, syntax.rest, steps) });
}

function desugarAnnotated(builder: Builder, syntax: ExpressionOf<"annotated">, steps: Step[]): Computation {
  const result = ruleFor(syntax.body)(builder, syntax.body, steps);
  annotate(builder, result.kind === "return" ? result.value : result, syntax.type);
  return result;
}

function desugarSequence(builder: Builder, syntax: ExpressionOf<"sequence">, steps: Step[]): Computation {
  const scope = builder.hidden.length;
  for (let index = 0; index < syntax.statements.length; index++) {
    const statement = nth(syntax.statements, index);
    if (statement.kind === "let") desugarLet(builder, statement, steps);
    else
      steps.push({
        kind: "let",
        computation: ruleFor(statement.body)(builder, statement.body, steps),
        variable: newVariable(builder),
      });
  }
  const result = ruleFor(syntax.result)(builder, syntax.result, steps);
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
  const { parameter, body } = abstractCases(builder, at, syntax.cases, null);
  return returning(lambda(at, parameter, body));
}
