import type { Span } from "../diagnostics/span.ts";
import { operationArity } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import type { CaseSyntax, Clauses, EffectCase, ExpressionOf, Word } from "./ast.ts";
import {
  apply,
  type Builder,
  bindLocals,
  failing,
  lambda,
  newVariable,
  only,
  returning,
  unit,
  use,
} from "./builder.ts";
import { destructure } from "./desugar-binding.ts";
import { type Abstraction, abstractCases } from "./desugar-cases.ts";
import { block, evaluate } from "./desugar-expression.ts";
import type { Name } from "./name.ts";
import { isBuiltin } from "./plain-type.ts";
import { report, resolve, spanOf } from "./resolver.ts";
import type { Block, Clause, Computation, Step } from "./term.ts";

/** `bare` says that the operation is written without an argument, which stands for `()`. */
function resolveOperation(builder: Builder, word: Word, bare: boolean, isClause: boolean): Name | null {
  const name = resolve(builder, "operation", word)?.name ?? null;
  if (!name || !bare || isBuiltin(builder.context.signature.operation(name).argument, "unit")) return name;
  return report(builder, operationArity(spanOf(builder, word), word.text, isClause));
}

export function desugarPerform(builder: Builder, syntax: ExpressionOf<"perform">, steps: Step[]): Computation {
  const at = spanOf(builder, syntax);
  const operation = resolveOperation(builder, syntax.operation, syntax.argument === null, false);
  const argument = syntax.argument ? evaluate(builder, syntax.argument, steps) : unit(at);
  return operation ? { kind: "perform", at, operation, argument } : failing(at);
}

function spanOfCases(builder: Builder, cases: readonly CaseSyntax[]): Span {
  return spanOf(builder, { from: nth(cases, 0).pattern.from, to: nth(cases, cases.length - 1).body.to });
}

/** All the clauses written for one operation. Their continuations are one variable. */
function desugarClause(builder: Builder, cases: readonly EffectCase[]): Clause | null {
  const operation = cases
    .map((each) => resolveOperation(builder, each.operation, each.bare, true))
    .reduce((all, one) => all && one);
  const named = cases.map((each) => each.resume).find((pattern) => pattern.kind === "name");
  const resume = newVariable(builder, named?.text);
  const at = { ...spanOfCases(builder, cases), from: nth(cases, 0).operation.from };
  const { parameter, body } = abstractCases(builder, at, cases, ({ resume: pattern }, steps) => {
    if (pattern.kind === "name") bindLocals(builder, [[pattern.text, resume]]);
    else if (pattern.kind !== "wildcard")
      bindLocals(builder, destructure(builder, pattern, use(resume, spanOf(builder, pattern)), steps));
  });
  return operation && { operation, parameter, resume, body };
}

function byOperation(effects: readonly EffectCase[]): Iterable<EffectCase[]> {
  const groups = new Map<string, EffectCase[]>();
  for (const effect of effects) {
    const group = groups.get(effect.operation.text);
    if (group) group.push(effect);
    else groups.set(effect.operation.text, [effect]);
  }
  return groups.values();
}

function identity(builder: Builder, at: Span): Abstraction {
  const parameter = newVariable(builder);
  return { parameter, body: only(returning(use(parameter, at))) };
}

export function handleWith(
  builder: Builder,
  at: Span,
  body: Block,
  { values, effects, finals }: Clauses,
  steps: Step[],
): Computation {
  const returned =
    values.length > 0 ? abstractCases(builder, spanOfCases(builder, values), values) : identity(builder, at);
  const clauses: Clause[] = [];
  for (const cases of byOperation(effects)) {
    const clause = desugarClause(builder, cases);
    if (clause) clauses.push(clause);
  }
  const computation: Computation = {
    kind: "handle",
    at,
    body,
    clauses,
    parameter: returned.parameter,
    returned: returned.body,
  };
  if (finals.length === 0) return computation;
  const final = abstractCases(builder, spanOfCases(builder, finals), finals);
  steps.push({ kind: "let", variable: final.parameter, computation });
  for (const step of final.body.steps) steps.push(step);
  return final.body.result;
}

export function desugarHandler(builder: Builder, syntax: ExpressionOf<"handler">): Computation {
  const at = spanOf(builder, syntax);
  const thunk = newVariable(builder);
  const steps: Step[] = [];
  const result = handleWith(builder, at, only(apply(at, use(thunk, at), unit(at))), syntax.clauses, steps);
  return returning(lambda(at, thunk, { steps, result }, true));
}

export function desugarWith(builder: Builder, syntax: ExpressionOf<"with">, steps: Step[]): Computation {
  const handler = evaluate(builder, syntax.handler, steps);
  const thunk = lambda(spanOf(builder, syntax.body), newVariable(builder), block(builder, syntax.body));
  return apply(spanOf(builder, syntax), handler, thunk, true);
}
