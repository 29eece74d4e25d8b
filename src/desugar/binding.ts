// Patterns in `let` and as parameters. They add steps, so what follows them is never nested.
import type { Span } from "../diagnostics/span.ts";
import { recursiveValue } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import type { Variable } from "../ir/name.ts";
import { isIrrefutable } from "../ir/pattern.ts";
import type { Binding, Case, Computation, Lambda, Step, Value } from "../ir/term.ts";
import type { BindingSyntax, Expression, ExpressionOf, LetSyntax, PatternSyntax, Word } from "../syntax/ast.ts";
import { patternNames } from "../syntax/bound-names.ts";
import {
  annotate,
  type Builder,
  bindLocals,
  failing,
  type Local,
  lambda,
  newVariable,
  only,
  pack,
  returning,
  settle,
  unbindLocals,
  unpacked,
  use,
  writtenVariable,
} from "./builder.ts";
import { ruleFor } from "./expression.ts";
import { namedFunctions } from "./local-functions.ts";
import { alwaysMatches, resolvePattern } from "./resolve-pattern.ts";
import { noteOnce, report, spanOf } from "./resolver.ts";

export function withoutAnnotations(syntax: PatternSyntax): PatternSyntax {
  let inner = syntax;
  while (inner.kind === "annotated") inner = inner.pattern;
  return inner;
}

/** The variable for a pattern that is only a name or `_`, perhaps annotated. */
export function plainVariable(builder: Builder, syntax: PatternSyntax): Variable | null {
  if (syntax.kind === "name") return writtenVariable(builder, syntax);
  if (syntax.kind === "wildcard") return newVariable(builder);
  if (syntax.kind !== "annotated") return null;
  const variable = plainVariable(builder, syntax.pattern);
  if (variable) annotate(builder, variable, syntax.type);
  return variable;
}

function localsOf(variable: Variable): Local[] {
  return variable.text === "" ? [] : [[variable.text, variable]];
}

/** Ends cases with one that always matches, unless they already do. */
export function complete(cases: Case[], at: Span, otherwise: () => Computation = () => failing(at)): Case[] {
  const last = cases.at(-1);
  if (last && !isIrrefutable(last.pattern)) cases.push({ pattern: { kind: "wildcard", at }, body: only(otherwise()) });
  return cases;
}

/** A refutable pattern becomes `let (x, y) = match value with p -> (x', y') | _ -> fail`. */
export function destructure(builder: Builder, syntax: PatternSyntax, value: Value, steps: Step[]): readonly Local[] {
  const resolved = resolvePattern(builder, syntax);
  const { pattern } = resolved;
  const { at } = pattern;
  if (isIrrefutable(pattern)) {
    steps.push({ kind: "unpack", pattern, value });
    return resolved.locals;
  }
  builder.matches.push({ at, cases: [{ pattern, guarded: false }] });
  const cases = (resolved.alternatives ?? [resolved]).map(
    (each): Case => ({ pattern: each.pattern, body: only(returning(pack(each.variables, at))) }),
  );
  const variables = resolved.variables.map(({ text }) => newVariable(builder, text));
  const { whole, steps: after } = unpacked(builder, variables, at);
  steps.push(
    { kind: "let", variable: whole, computation: { kind: "match", at, scrutinee: value, cases: complete(cases, at) } },
    ...after,
  );
  return variables.flatMap(localsOf);
}

/** Brings a parameter's names into scope. `steps` take it apart. */
export function bindParameter(builder: Builder, syntax: PatternSyntax, steps: Step[]): Variable {
  const plain = plainVariable(builder, syntax);
  const variable = plain ?? newVariable(builder);
  bindLocals(
    builder,
    plain ? localsOf(plain) : destructure(builder, syntax, use(variable, spanOf(builder, syntax)), steps),
  );
  return variable;
}

/** Patterns that cannot fail wait for the innermost body, so that the functions nest directly. */
export function desugarFun(builder: Builder, syntax: ExpressionOf<"fun">): Computation {
  const scope = builder.hidden.length;
  const innermost: Step[] = [];
  const levels = syntax.parameters.map((parameter, index) => {
    const isLast = index === syntax.parameters.length - 1;
    const steps = isLast ? innermost : [];
    const variable = bindParameter(builder, parameter, alwaysMatches(parameter) ? innermost : steps);
    return { from: index === 0 ? syntax.from : parameter.from, variable, steps };
  });
  const body = ruleFor(syntax.body)(builder, syntax.body, innermost);
  unbindLocals(builder, scope);
  return levels.reduceRight(
    (result, { from, variable, steps }) =>
      returning(lambda(spanOf(builder, { from, to: syntax.to }), variable, { steps, result })),
    body,
  );
}

export function isFunction(syntax: Expression): boolean {
  let inner = syntax;
  while (inner.kind === "annotated") inner = inner.body;
  return inner.kind === "fun" || inner.kind === "function" || inner.kind === "handler";
}

/** Repeats within one pattern are found when it is resolved. */
export function checkDistinct(builder: Builder, bindings: readonly BindingSyntax[]): boolean {
  if (bindings.length === 1) return true;
  const { mistakes } = builder;
  const seen = new Map<string, Word>();
  for (const { pattern } of bindings) {
    const own = new Map(patternNames(pattern).map((word) => [word.text, word]));
    for (const word of own.values()) noteOnce(builder, seen, "variable", word);
  }
  return builder.mistakes === mistakes;
}

/** Null for what is not a function, which is reported. */
function bindFunctionName(builder: Builder, { pattern, body }: BindingSyntax): Variable | null {
  const isName = withoutAnnotations(pattern).kind === "name";
  const variable = isName && isFunction(body) ? plainVariable(builder, pattern) : null;
  if (!variable) report(builder, recursiveValue(spanOf(builder, isName ? body : pattern)));
  bindLocals(
    builder,
    patternNames(pattern).map(({ text }) => [text, variable]),
  );
  return variable;
}

export function lambdaOf(result: Computation): Lambda | null {
  return result.kind === "return" && result.value.kind === "lambda" ? result.value : null;
}

/** Leaves the names in scope. */
export function bindRecursive(builder: Builder, syntaxes: readonly BindingSyntax[]): Binding[] {
  const variables = syntaxes.map((syntax) => bindFunctionName(builder, syntax));
  const bindings: Binding[] = [];
  for (let index = 0; index < syntaxes.length; index++) {
    const { body } = nth(syntaxes, index);
    const made = lambdaOf(ruleFor(body)(builder, body, []));
    const variable = variables[index];
    if (variable && made) bindings.push({ variable, lambda: made });
  }
  return bindings;
}

function bindResult(
  builder: Builder,
  pattern: PatternSyntax,
  computation: Computation,
  steps: Step[],
): readonly Local[] {
  const variable = plainVariable(builder, pattern);
  if (!variable) return destructure(builder, pattern, settle(builder, computation, steps), steps);
  const step: Step = { kind: "let", variable, computation };
  builder.hasFunctions ||= namedFunctions(step).length > 0;
  steps.push(step);
  return localsOf(variable);
}

/** Leaves the names in scope. */
export function desugarLet(builder: Builder, { recursive, bindings }: LetSyntax, steps: Step[]): void {
  checkDistinct(builder, bindings);
  if (recursive) {
    const group = bindRecursive(builder, bindings);
    builder.hasFunctions = true;
    if (group.length > 0) steps.push({ kind: "rec", bindings: group });
    return;
  }
  const bound: (readonly Local[])[] = [];
  while (bound.length < bindings.length) {
    const { pattern, body } = nth(bindings, bound.length);
    builder.defining.push(withoutAnnotations(pattern));
    const computation = ruleFor(body)(builder, body, steps);
    builder.defining.pop();
    bound.push(bindResult(builder, pattern, computation, steps));
  }
  bindLocals(builder, bound.flat());
}
