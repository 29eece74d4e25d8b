import { nth } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import type { CastTypes } from "../../lower/cast.ts";
import type { Block, Expression } from "../../lower/form.ts";
import { expressionParts } from "../../lower/walk.ts";
import { threshold } from "../../threshold.ts";
import { printBinders, printBlock } from "./blocks.ts";
import { printOrderedShape } from "./comparisons.ts";
import { printComputation } from "./computations.ts";
import { type Doc, group, LINE } from "./doc.ts";
import { printConstant } from "./literals.ts";
import { apart, PART_LENGTH } from "./long-blocks.ts";
import { printPrimitive } from "./primitives.ts";
import { freshName, leaveScope, type Printing, printVariable } from "./printing.ts";
import {
  annotated,
  apply,
  atom,
  conditional,
  field,
  infix,
  LEVEL,
  lambda,
  letIn,
  list,
  sequence,
  type Term,
  tuple,
} from "./term.ts";
import { printScoped } from "./types.ts";
import { labelsOf, record } from "./variants.ts";

/**
 * Before OCaml 4.14, a call is a tail call only if its arguments and its closure fit in ten registers. Wider
 * functions and calls are taken in stages, which `Sys.opaque_identity` keeps OCaml from joining again.
 */
const WIDEST = threshold(9, 3);

function curried(parameters: readonly Doc[], body: Term): Term {
  if (parameters.length <= WIDEST) return lambda(parameters, body);
  return lambda(parameters.slice(0, WIDEST), apply("Sys.opaque_identity", [curried(parameters.slice(WIDEST), body)]));
}

export function printCall(callee: Term, args: readonly Term[]): Term {
  const all = [...(callee.call?.args ?? []), ...args];
  let term = apply(callee.call?.callee ?? callee, all.slice(0, WIDEST));
  for (let from = WIDEST; from < all.length; from += WIDEST)
    term = apply("Sys.opaque_identity", [term, ...all.slice(from, from + WIDEST)]);
  return term;
}

export function printFunction(parameters: readonly Variable[], block: Block, printing: Printing): Term {
  const scope = printing.trail.length;
  const { binders, used } = printBinders(parameters, block.steps, 0, printing);
  const body = printBlock(used > 0 ? { steps: block.steps.slice(used), result: block.result } : block, printing);
  leaveScope(scope, printing);
  return body.lambda ? curried([...binders, ...body.lambda.parameters], body.lambda.body) : curried(binders, body);
}

export function printCast({ from, to }: CastTypes, value: Term, { border }: Printing): Term {
  const type = printScoped({ kind: "arrow", parameters: [from], result: to, monadic: false }, border ?? "");
  const { doc, level } = apply(annotated(atom("Eff_monad.cast"), type.doc), [value]);
  return { doc, level };
}

export function printIf(test: Term, yes: Term, no: Term): Term {
  const isOperand = (term: Term): boolean => term.level > LEVEL.if;
  if (yes.doc === "false" && no.doc === "true") return apply("not", [test]);
  if (no.doc === "false" && isOperand(yes)) return yes.doc === "true" ? test : infix(test, "&&", yes, LEVEL.and);
  if (yes.doc === "true" && isOperand(no)) return infix(test, "||", no, LEVEL.or);
  return conditional(test, yes, no);
}

function isStatic(expression: Expression): boolean {
  const isData = ["constant", "tuple", "list", "construct", "record"].includes(expression.kind);
  return isData && expressionParts(expression).every(isStatic);
}

/** From its end, part by part: to OCaml's compiler, a list is as deep as it is long. */
function printLongList(items: readonly Expression[], rest: Term | null, printing: Printing): Term {
  const name = freshName("items", printing);
  const lines: Doc[] = [];
  const staysWhole = printing.generalised || (!rest && items.every(isStatic));
  for (let end = items.length; end > 0; end -= PART_LENGTH) {
    const own = printEach(items.slice(Math.max(0, end - PART_LENGTH), end), printing);
    const part = list(own, lines.length > 0 ? atom(name) : rest);
    lines.push(letIn(name, staysWhole ? part : apart(part)));
  }
  return sequence(lines, atom(name));
}

function printConstruct({ type, tag, argument }: Extract<Expression, { kind: "construct" }>, printing: Printing): Term {
  const { variants } = printing;
  if (!argument) return variants.construct(type, tag, []);
  const count = variants.fieldCount(type, tag);
  if (count === 1) return variants.construct(type, tag, [printExpression(argument, printing)]);
  if (argument.kind === "tuple") return variants.construct(type, tag, printEach(argument.items, printing));
  const whole = printExpression(argument, printing);
  const fields = Array.from({ length: count }, () => atom(freshName("", printing)));
  return {
    doc: group(letIn(tuple(fields).doc, whole), LINE, variants.construct(type, tag, fields).doc),
    level: LEVEL.open,
  };
}

/** A loop, since `map` would put two more frames on the stack for each level of nesting. */
export function printEach(expressions: readonly Expression[], printing: Printing): Term[] {
  const terms: Term[] = [];
  for (const expression of expressions) terms.push(printExpression(expression, printing));
  return terms;
}

export function printExpression(expression: Expression, printing: Printing): Term {
  switch (expression.kind) {
    case "variable": {
      const moved = printing.moved.get(expression.variable.id);
      return moved ? printComputation(moved, printing) : printVariable(expression.variable, printing);
    }
    case "global":
      return atom({ kind: "global", global: expression.global });
    case "constant":
      return printConstant(expression.constant);
    case "lambda":
      return printFunction(expression.parameters, expression.body, printing);
    case "primitive":
      return printPrimitive(expression, printEach(expression.args, printing), printing);
    case "tuple":
      return tuple(printEach(expression.items, printing));
    case "list": {
      const rest = expression.rest && printExpression(expression.rest, printing);
      if (expression.items.length > 4 * PART_LENGTH) return printLongList(expression.items, rest, printing);
      return list(printEach(expression.items, printing), rest);
    }
    case "construct":
      return printConstruct(expression, printing);
    case "record": {
      const values = printEach(expression.fields, printing);
      const labels = labelsOf(expression.type, printing.signature);
      const fields = labels.map(({ first, later }, index) => field(index === 0 ? first : later, nth(values, index)));
      return record(expression.type, fields);
    }
    case "conditional": {
      const test = printExpression(expression.test, printing);
      return printIf(test, printExpression(expression.yes, printing), printExpression(expression.no, printing));
    }
    case "cast":
      return printCast(expression, printExpression(expression.value, printing), printing);
    case "shape":
      return printOrderedShape(expression.shape, printing);
  }
}
