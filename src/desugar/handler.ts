import type { Span } from "../diagnostics/span.ts";
import { operationArity } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import { countUses } from "../ir/clauses.ts";
import { isAbortive } from "../ir/declaration.ts";
import type { Name, Variable } from "../ir/name.ts";
import { isBuiltin } from "../ir/plain-type.ts";
import type { Block, Clause, Computation, Handle, Step } from "../ir/term.ts";
import type { CaseSyntax, EffectCase, ExpressionOf, Word } from "../syntax/ast.ts";
import { destructure } from "./binding.ts";
import {
  apply,
  type Builder,
  bindLocals,
  type Continuation,
  failing,
  type Local,
  lambda,
  newVariable,
  only,
  returning,
  unit,
  use,
} from "./builder.ts";
import { type Abstraction, abstractCases, type Postlude } from "./cases.ts";
import { dropOf } from "./discard.ts";
import { block, evaluate } from "./expression.ts";
import { report, resolve, spanOf } from "./resolver.ts";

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
interface Group {
  readonly at: Span;
  readonly cases: readonly EffectCase[];
  readonly operation: Name | null;
  readonly resume: Variable;
  readonly bindResume: (syntax: EffectCase, steps: Step[]) => Postlude;
  /** Adds what runs the clean-ups of the continuation, if any case needs it. */
  readonly finish: (body: Block) => Block;
}

function makeGroup(builder: Builder, cases: readonly EffectCase[]): Group {
  const operation = cases
    .map((each) => resolveOperation(builder, each.operation, each.bare, true))
    .reduce((all, one) => all && one);
  const resume = newVariable(
    builder,
    cases.map((each) => each.resume).find((pattern) => pattern.kind === "name")?.text,
  );
  const continuation: Continuation = { drop: null };
  const isResumable = operation !== null && !isAbortive(builder.context.signature.operation(operation));
  /** The bodies of the cases that do not mention the continuation. */
  const leaving: Step[][] = [];
  let isMentioned = false;
  function bindResume({ resume: pattern }: EffectCase, steps: Step[]): Postlude {
    if (pattern.kind === "name") builder.binders.set(pattern.from, resume);
    const locals: readonly Local[] =
      pattern.kind === "wildcard"
        ? []
        : pattern.kind === "name"
          ? [[pattern.text, resume]]
          : destructure(builder, pattern, use(resume, spanOf(builder, pattern)), steps);
    bindLocals(builder, locals);
    const names = locals.flatMap(([, variable]) => variable ?? []);
    for (const variable of names) builder.continuations.set(variable, continuation);
    return (whole, bodySteps) => {
      if (cases.length === 1 || !isResumable) return;
      if (names.some((variable) => countUses(variable, whole) > 0)) isMentioned = true;
      else leaving.push(bodySteps);
    };
  }
  const at = { ...spanOfCases(builder, cases), from: nth(cases, 0).operation.from };
  function finish(body: Block): Block {
    // A mark, which `ir/clauses.ts` reads once the types are known to be right.
    for (const steps of isMentioned ? leaving : []) {
      const mark = returning(use(dropOf(builder, continuation), at));
      steps.unshift({ kind: "let", variable: newVariable(builder), computation: mark });
    }
    if (!continuation.drop) return body;
    const computation: Computation = { kind: "primitive", at, primitive: "discarder", args: [use(resume, at)] };
    return { ...body, steps: [{ kind: "let", variable: continuation.drop, computation }, ...body.steps] };
  }
  return { at, cases, operation, resume, bindResume, finish };
}

function byOperation(builder: Builder, effects: readonly EffectCase[]): Group[] {
  const groups = new Map<string, EffectCase[]>();
  for (const effect of effects) {
    // `Get` and `Store.Get` may be one operation.
    const meaning = builder.context.scope.find("operation", effect.operation.text);
    const key = meaning?.kind === "global" ? meaning.name.key : effect.operation.text;
    const group = groups.get(key);
    if (group) group.push(effect);
    else groups.set(key, [effect]);
  }
  return Array.from(groups.values(), (cases) => makeGroup(builder, cases));
}

function identity(builder: Builder, at: Span): Abstraction {
  const parameter = newVariable(builder);
  return { parameter, body: only(returning(use(parameter, at))) };
}

function thenFinally(
  builder: Builder,
  computation: Computation,
  finals: readonly CaseSyntax[],
  steps: Step[],
): Computation {
  if (finals.length === 0) return computation;
  const { parameter, body } = abstractCases(builder, spanOfCases(builder, finals), finals, null);
  steps.push({ kind: "let", variable: parameter, computation });
  for (const step of body.steps) steps.push(step);
  return body.result;
}

/** `handler CLAUSES` is `fun thunk -> handle thunk () with CLAUSES`. */
export function desugarHandle(
  builder: Builder,
  syntax: ExpressionOf<"handle" | "handler">,
  outer: Step[],
): Computation {
  const at = spanOf(builder, syntax);
  const source = syntax.kind === "handle" ? block(builder, syntax.body) : newVariable(builder);
  const { values, effects, finals } = syntax.clauses;
  const returned =
    values.length > 0 ? abstractCases(builder, spanOfCases(builder, values), values, null) : identity(builder, at);
  const groups = byOperation(builder, effects);
  const clauses: Clause[] = [];
  for (let index = 0; index < groups.length; index++) {
    const group = nth(groups, index);
    const { parameter, body } = abstractCases(builder, group.at, group.cases, group.bindResume);
    if (group.operation)
      clauses.push({ operation: group.operation, parameter, resume: group.resume, body: group.finish(body) });
  }
  const isFirstClass = "id" in source;
  const body = isFirstClass ? only(apply(at, use(source, at), unit(at))) : source;
  const steps = isFirstClass ? [] : outer;
  const handle: Handle = { kind: "handle", at, body, clauses, parameter: returned.parameter, returned: returned.body };
  const result = thenFinally(builder, handle, finals, steps);
  return isFirstClass ? returning(lambda(at, source, { steps, result }, true)) : result;
}

export function desugarWith(builder: Builder, syntax: ExpressionOf<"with">, steps: Step[]): Computation {
  const handler = evaluate(builder, syntax.handler, steps);
  const thunk = lambda(spanOf(builder, syntax.body), newVariable(builder), block(builder, syntax.body));
  return apply(spanOf(builder, syntax), handler, thunk, true);
}
