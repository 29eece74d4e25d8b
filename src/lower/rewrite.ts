// Rebuilds one level of the lowered form, so that a pass says only what it changes.
import type { Block, Case, Computation, Expression, Lambda, Step } from "./form.ts";

export interface FormRewriter {
  readonly expression: (expression: Expression) => Expression;
  readonly lambda: (lambda: Lambda) => Lambda;
  readonly computation: (computation: Computation) => Computation;
  /** A case of a match. */
  readonly branch: (block: Block) => Block;
  /** A part of a handler, or the body of `force` or `check`. */
  readonly enclosed: (block: Block) => Block;
}

export function mapExpression(given: Expression, go: FormRewriter): Expression {
  switch (given.kind) {
    case "lambda":
      return go.lambda(given);
    case "primitive":
      return { ...given, args: given.args.map(go.expression) };
    case "tuple":
      return { kind: "tuple", items: given.items.map(go.expression) };
    case "list":
      return { kind: "list", items: given.items.map(go.expression), rest: given.rest && go.expression(given.rest) };
    case "construct":
      return { ...given, argument: given.argument && go.expression(given.argument) };
    case "record":
      return { ...given, fields: given.fields.map(go.expression) };
    case "conditional":
      return {
        kind: "conditional",
        test: go.expression(given.test),
        yes: go.expression(given.yes),
        no: go.expression(given.no),
      };
    case "cast":
      return { ...given, value: go.expression(given.value) };
    case "variable":
    case "global":
    case "constant":
    case "shape":
      return given;
  }
}

export function mapFormComputation(given: Computation, go: FormRewriter): Computation {
  switch (given.kind) {
    case "primitive":
      return { ...given, args: given.args.map(go.expression) };
    case "value":
    case "return":
      return { ...given, value: go.expression(given.value) };
    case "call":
      return { kind: "call", at: given.at, callee: go.expression(given.callee), args: given.args.map(go.expression) };
    case "perform":
    case "abort":
      return { ...given, argument: go.expression(given.argument) };
    case "match": {
      const cases: Case[] = [];
      for (const { pattern, body } of given.cases) cases.push({ pattern, body: go.branch(body) });
      return { kind: "match", at: given.at, scrutinee: go.expression(given.scrutinee), cases };
    }
    case "handle": {
      const clauses = given.clauses.map((clause) => ({ ...clause, body: go.enclosed(clause.body) }));
      return { ...given, body: go.enclosed(given.body), clauses, returned: go.enclosed(given.returned) };
    }
    case "force":
    case "check":
      return { ...given, body: go.enclosed(given.body) };
    case "fail":
      return given;
  }
}

export function mapFormStep(given: Step, go: FormRewriter): Step {
  if (given.kind === "unpack") return { kind: "unpack", pattern: given.pattern, value: go.expression(given.value) };
  if (given.kind !== "rec")
    return { kind: given.kind, variable: given.variable, computation: go.computation(given.computation) };
  return {
    kind: "rec",
    bindings: given.bindings.map(({ variable, lambda }) => ({ variable, lambda: go.lambda(lambda) })),
  };
}
