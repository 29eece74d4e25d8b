// Names, applications and operators. `a + b` is `(+) a b`, whatever `+` means where it stands.

import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import { LIBRARY } from "../ir/name.ts";
import { PRIMITIVES, type Primitive } from "../ir/primitive.ts";
import type { Block, Computation, Step, Value } from "../ir/term.ts";
import type { Expression, ExpressionOf, Word } from "../syntax/ast.ts";
import { threshold } from "../threshold.ts";
import { apply, type Builder, branch, failing, lambda, newVariable, only, returning, settle, use } from "./builder.ts";
import { continuationOf, discarding, isDiscard, reportDiscard } from "./discard.ts";
import { block, evaluate, ruleFor } from "./expression.ts";
import { reportUnknown, spanOf } from "./resolver.ts";

/** What is not an ordinary function: it needs all its operands at once. */
type Builtin = Primitive | "and" | "or";

/** A long run of `&&` or `||` is cut into pieces of this many, which follow each other instead of nesting. */
const LONGEST_RUN = threshold(16, 2);

/** `divisor` is the second operand: the library's division by a literal cannot perform anything. */
function builtinOf(builder: Builder, text: string, divisor?: Expression): Builtin | null {
  if (builder.locals.has(text)) return null;
  const meaning = builder.context.scope.find("value", text);
  if (!meaning) return text === "&&" || text === "&" ? "and" : text === "||" || text === "or" ? "or" : null;
  if (meaning.kind === "primitive") return meaning.primitive;
  if ((text !== "/" && text !== "mod") || meaning.kind !== "global" || meaning.name.module !== LIBRARY) return null;
  return divisor?.kind === "constant" && divisor.constant.kind === "int" && divisor.constant.value !== 0n ? text : null;
}

function isLazy(builtin: Builtin | null): builtin is "and" | "or" {
  return builtin === "and" || builtin === "or";
}

function arityOf(builtin: Builtin): number {
  return isLazy(builtin) ? 2 : PRIMITIVES[builtin].parameters.length;
}

function shortCircuit(builtin: "and" | "or", at: Span, left: Value, right: Block): Computation {
  const known = only(returning({ kind: "constant", at, constant: { kind: "bool", value: builtin === "or" } }));
  return builtin === "and" ? branch(at, left, right, known) : branch(at, left, known, right);
}

function expandBuiltin(builder: Builder, builtin: Builtin, at: Span): Computation {
  const parameters = Array.from({ length: arityOf(builtin) }, () => newVariable(builder));
  const args = parameters.map((parameter) => use(parameter, at));
  const call: Computation = isLazy(builtin)
    ? shortCircuit(builtin, at, nth(args, 0), only(returning(nth(args, 1))))
    : { kind: "primitive", at, primitive: builtin, args };
  return parameters.reduceRight((body, parameter) => returning(lambda(at, parameter, only(body))), call);
}

export function desugarName(builder: Builder, word: Word): Computation {
  const { text } = word;
  const at = spanOf(builder, word);
  const local = builder.locals.get(text);
  if (local) return returning(use(local, at));
  const meaning = local === null ? null : builder.context.scope.find("value", text);
  if (meaning?.kind === "global" && isDiscard(meaning.name)) reportDiscard(builder, at);
  if (meaning?.kind === "global") return returning({ kind: "global", at, name: meaning.name });
  if (meaning?.kind === "float")
    return returning({ kind: "constant", at, constant: { kind: "float", value: Number(meaning.text) } });
  const builtin = builtinOf(builder, text);
  if (builtin) return expandBuiltin(builder, builtin, at);
  if (meaning || local === null) builder.mistakes++;
  else {
    const isOwn = builder.defining.some((pattern) => pattern.kind === "name" && pattern.text === text);
    reportUnknown(builder, "value", word, builder.locals.keys(), isOwn ? "defined-here" : null);
  }
  return failing(at);
}

/** The application as far as the given argument. */
function upTo(builder: Builder, syntax: ExpressionOf<"apply">, index: number): Span {
  const { callee, args } = syntax;
  return spanOf(builder, index === args.length - 1 ? syntax : { from: callee.from, to: nth(args, index).to });
}

function callBuiltin(builder: Builder, builtin: Builtin, syntax: ExpressionOf<"apply">, steps: Step[]): Computation {
  const at = upTo(builder, syntax, arityOf(builtin) - 1);
  if (isLazy(builtin))
    return shortCircuit(
      builtin,
      at,
      evaluate(builder, nth(syntax.args, 0), steps),
      block(builder, nth(syntax.args, 1)),
    );
  const args: Value[] = [];
  while (args.length < arityOf(builtin)) {
    const argument = nth(syntax.args, args.length);
    args.push(settle(builder, ruleFor(argument)(builder, argument, steps), steps));
  }
  return { kind: "primitive", at, primitive: builtin, args };
}

/** The library's `discard`, if that is what the expression names. */
function discardIn(builder: Builder, callee: Expression): Computation | null {
  const meaning =
    callee.kind === "name" && !builder.locals.has(callee.text)
      ? builder.context.scope.find("value", callee.text)
      : null;
  if (meaning?.kind !== "global" || !isDiscard(meaning.name)) return null;
  return returning({ kind: "global", at: spanOf(builder, callee), name: meaning.name });
}

export function desugarApply(builder: Builder, syntax: ExpressionOf<"apply">, steps: Step[]): Computation {
  const { callee, args } = syntax;
  const continuation = continuationOf(builder, args[0]);
  const discard = continuation ? discardIn(builder, callee) : null;
  const builtin = callee.kind === "name" ? builtinOf(builder, callee.text, args[1]) : null;
  let index = builtin && arityOf(builtin) <= args.length ? arityOf(builtin) : 0;
  let result =
    builtin && index > 0
      ? callBuiltin(builder, builtin, syntax, steps)
      : (discard ?? ruleFor(callee)(builder, callee, steps));
  for (; index < args.length; index++) {
    const applied = settle(builder, result, steps);
    const argument = nth(args, index);
    result = ruleFor(argument)(builder, argument, steps);
    result = apply(upTo(builder, syntax, index), applied, settle(builder, result, steps));
    if (continuation && discard && index === Math.min(1, args.length - 1))
      result = discarding(builder, continuation, result, index === 1, steps);
  }
  return result;
}

/** An operator that has its left operand and waits for its right. */
interface Waiting {
  readonly builtin: Builtin | null;
  readonly from: number;
  /** The left operand, or an ordinary operator applied to it. */
  readonly left: Value;
  readonly steps: Step[];
  /** Where the right operand's steps go. */
  readonly rightSteps: Step[];
}

type Chain = ExpressionOf<"left" | "right">;

function begin(
  builder: Builder,
  chain: Chain,
  index: number,
  from: number,
  operand: Computation,
  steps: Step[],
): Waiting {
  const operator = nth(chain.operators, index);
  const builtin = builtinOf(builder, operator.text, chain.operands[index + 1]);
  let left = settle(builder, operand, steps);
  if (!builtin) {
    const callee = settle(builder, desugarName(builder, operator), steps);
    left = settle(builder, apply(spanOf(builder, { from, to: operator.to }), callee, left), steps);
  }
  return { builtin, from, left, steps, rightSteps: isLazy(builtin) ? [] : steps };
}

/** Gives the waiting operators their right operands, last first. */
function conclude(builder: Builder, waiting: Waiting[], to: number, operand: Computation): Computation {
  let result = operand;
  for (let top = waiting.pop(); top; top = waiting.pop()) {
    const { builtin, left, steps } = top;
    const at = spanOf(builder, { from: top.from, to });
    if (isLazy(builtin)) result = shortCircuit(builtin, at, left, { steps: top.rightSteps, result });
    else if (builtin)
      result = { kind: "primitive", at, primitive: builtin, args: [left, settle(builder, result, steps)] };
    else result = apply(at, left, settle(builder, result, steps));
  }
  return result;
}

export function desugarChain(builder: Builder, chain: Chain, steps: Step[]): Computation {
  const { operands, operators } = chain;
  const mayCut = operators.length > LONGEST_RUN && operators.every(({ text }) => isLazy(builtinOf(builder, text)));
  const waiting: Waiting[] = [];
  let operand = nth(operands, 0);
  let result = ruleFor(operand)(builder, operand, steps);
  for (let index = 0; index < operators.length; index++) {
    if (chain.kind === "left" || (mayCut && waiting.length === LONGEST_RUN))
      result = conclude(builder, waiting, operand.to, result);
    const outer = waiting.at(-1);
    const next = begin(
      builder,
      chain,
      index,
      outer ? operand.from : nth(operands, 0).from,
      result,
      outer?.rightSteps ?? steps,
    );
    waiting.push(next);
    operand = nth(operands, index + 1);
    result = ruleFor(operand)(builder, operand, next.rightSteps);
  }
  return { ...conclude(builder, waiting, operand.to, result), at: spanOf(builder, chain) };
}
