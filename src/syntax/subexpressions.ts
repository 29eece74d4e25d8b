import type { CaseSyntax, EffectCase, Expression, ExpressionOf } from "./ast.ts";

export type WithCases = ExpressionOf<"function" | "handler" | "match" | "handle">;

/** Cases and clauses of every kind, as they were written. */
export function casesOf(syntax: WithCases): readonly (CaseSyntax | EffectCase)[] {
  if ("cases" in syntax) return syntax.cases;
  const { values, effects, finals } = syntax.clauses;
  return [...values, ...effects, ...finals].sort((left, right) => left.body.from - right.body.from);
}

/** The expressions directly inside one, but for those in its statements and its cases. */
export function subexpressions(syntax: Expression): readonly Expression[] {
  switch (syntax.kind) {
    case "name":
    case "constant":
    case "invalid":
    case "function":
    case "handler":
      return [];
    case "construct":
    case "perform":
      return syntax.argument ? [syntax.argument] : [];
    case "tuple":
      return syntax.items;
    case "list":
      return syntax.rest ? [...syntax.items, syntax.rest] : syntax.items;
    case "record":
      return [...(syntax.base ? [syntax.base] : []), ...syntax.fields.map(({ part }) => part)];
    case "project":
      return [syntax.record];
    case "apply":
      return [syntax.callee, ...syntax.args];
    case "left":
    case "right":
      return syntax.operands;
    case "sequence":
      return [syntax.result];
    case "if":
      return [syntax.condition, syntax.yes, ...(syntax.no ? [syntax.no] : [])];
    case "match":
      return [syntax.scrutinee];
    case "with":
      return [syntax.handler, syntax.body];
    case "annotated":
    case "fun":
    case "handle":
    case "check":
      return [syntax.body];
  }
}
