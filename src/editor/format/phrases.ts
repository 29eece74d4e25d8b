// The rules for the phrases that keywords make: `let`, `if`, `fun` and cases.
import { nth } from "../../invariant.ts";
import type { BindingSyntax, CaseSyntax, Expression, ExpressionOf, LetSyntax } from "../../syntax/ast.ts";
import { casesOf, type WithCases } from "../../syntax/subexpressions.ts";
import { seesBlock, seesBracket, writeBody, writeExpression, writeIndented } from "./expression.ts";
import { writeRun } from "./run.ts";
import {
  accept,
  align,
  end,
  group,
  indent,
  line,
  paragraph,
  sees,
  space,
  take,
  takeBar,
  takeSpaced,
  type Writer,
} from "./writer.ts";

/** The annotation of `let f x : t = e` and of `fun x : t -> e` is written in the head. */
function afterHead(body: Expression): Expression {
  return body.kind === "annotated" && body.type.to < body.from ? body.body : body;
}

/** Writes up to the `=` or `->` just before `body`. */
function writeHead(writer: Writer, body: Expression): void {
  indent(writer);
  writeRun(writer, body.from - 1);
  end(writer);
  space(writer);
  take(writer);
}

/** Gives the body, which is still to be written. */
export function writeFunHead(writer: Writer, syntax: ExpressionOf<"fun">): Expression {
  const body = afterHead(syntax.body);
  writeHead(writer, body);
  return body;
}

/** What stands between two keywords, and the second of them. */
export function writeSubject(writer: Writer, syntax: Expression): void {
  indent(writer);
  line(writer);
  writeBody(writer, syntax);
  end(writer);
  line(writer);
  take(writer);
}

function writeHeading(writer: Writer, subject: Expression): void {
  group(writer);
  take(writer);
  writeSubject(writer, subject);
  end(writer);
}

function writeCase(writer: Writer, { guard, body }: CaseSyntax): void {
  if (guard) {
    writeHead(writer, guard);
    space(writer);
    align(writer);
    writeBody(writer, guard);
    end(writer);
    takeSpaced(writer);
  } else writeHead(writer, body);
  writeIndented(writer, body);
}

/** Each case has a line and a bar, but for a lone one that was written without. */
export function writeClauses(writer: Writer, syntax: WithCases): void {
  const cases = casesOf(syntax);
  if (cases.length === 1 && !sees(writer, "|")) {
    space(writer);
    writeCase(writer, nth(cases, 0));
    return;
  }
  if (cases.length === 0 && sees(writer, "|")) takeSpaced(writer);
  for (let index = 0; index < cases.length; index++) {
    if (index === 0) line(writer, null);
    else paragraph(writer);
    takeBar(writer);
    writeCase(writer, nth(cases, index));
  }
}

export function writeCases(writer: Writer, syntax: WithCases): void {
  if (syntax.kind === "match") writeHeading(writer, syntax.scrutinee);
  else if (syntax.kind === "handle") writeHeading(writer, syntax.body);
  else take(writer);
  writeClauses(writer, syntax);
}

function writeBranch(writer: Writer, syntax: Expression): void {
  if (syntax.kind !== "sequence" || !sees(writer, "(") || !seesBracket(writer, syntax)) {
    writeIndented(writer, syntax, writeExpression);
    return;
  }
  space(writer);
  group(writer);
  take(writer);
  indent(writer);
  line(writer, "");
  writeBody(writer, syntax);
  end(writer);
  line(writer, "");
  take(writer);
  end(writer);
}

export function writeIf(writer: Writer, syntax: ExpressionOf<"if">): void {
  group(writer);
  for (let { condition, yes, no } = syntax; ; { condition, yes, no } = no) {
    writeHeading(writer, condition);
    writeBranch(writer, yes);
    if (!no) break;
    accept(writer, ";");
    line(writer);
    take(writer);
    if (no.kind !== "if" || !sees(writer, "if")) {
      writeBranch(writer, no);
      break;
    }
    space(writer);
  }
  end(writer);
}

/** Leaves a group open, for the `in` that may follow. */
function writeBinding(writer: Writer, { pattern, body: whole }: BindingSyntax): void {
  const hasParameters = whole.kind === "fun" && whole.from === nth(whole.parameters, 0).from;
  const body = afterHead(hasParameters ? whole.body : whole);
  group(writer);
  writeRun(writer, pattern.from);
  space(writer);
  writeHead(writer, body);
  if ((body.kind === "function" || body.kind === "handler") && sees(writer, body.kind)) {
    space(writer);
    take(writer);
    indent(writer);
    writeClauses(writer, body);
    end(writer);
    accept(writer, ";");
  } else if (seesBlock(writer, body)) writeIndented(writer, body);
  else {
    indent(writer);
    line(writer);
    writeBody(writer, body);
    end(writer);
  }
}

export function writeLet(writer: Writer, { bindings }: LetSyntax): void {
  for (let index = 0; index < bindings.length; index++) {
    if (index > 0) paragraph(writer);
    writeBinding(writer, nth(bindings, index));
    if (sees(writer, "in")) {
      line(writer);
      take(writer);
    }
    end(writer);
  }
}

/** Only `a; b` may share a line, and only with what encloses it, so it has no group of its own. */
export function writeSequence(writer: Writer, { statements, result }: ExpressionOf<"sequence">): void {
  const isPair = statements.length === 1 && statements[0]?.kind === "do";
  for (let index = 0; index < statements.length; index++) {
    const statement = nth(statements, index);
    if (statement.kind === "let") writeLet(writer, statement);
    else {
      writeExpression(writer, statement.body);
      take(writer);
    }
    paragraph(writer, isPair ? " " : null);
  }
  writeExpression(writer, result);
  accept(writer, ";");
}
