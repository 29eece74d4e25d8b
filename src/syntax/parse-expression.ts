import { present } from "../invariant.ts";
import { tight } from "../tight.ts";
import type {
  BindingSyntax,
  CaseSyntax,
  Clauses,
  EffectCase,
  Expression,
  LetSyntax,
  PatternSyntax,
  Statement,
  TypeSyntax,
} from "./ast.ts";
import {
  accept,
  acceptLiteral,
  acceptText,
  advance,
  type Cursor,
  descend,
  expect,
  failName,
  peek,
  sees,
  seesNegative,
  takeWord,
} from "./cursor.ts";
import { pairElses } from "./pair-else.ts";
import { applyPrefix, missingExpression, parseArgument, startsArgument } from "./parse-argument.ts";
import { arrowHint, parseHead, parseParameters, seesClause, seesClausesAfterWith } from "./parse-heads.ts";
import { closeChains, extendChains, type OpenChain } from "./parse-operators.ts";
import { annotatePattern, parsePattern } from "./parse-pattern.ts";
import { parseProduct, parseType } from "./parse-type.ts";
import { levelOf, type TokenKind } from "./token.ts";

/** The phrases that start with a keyword and reach as far to the right as they can. */
export const OPEN_PHRASES: Partial<Record<TokenKind, (cursor: Cursor, from: number) => Expression>> = {
  if: parseIf,
  fun: parseFun,
  function: parseCases,
  handler: parseCases,
  match: parseCases,
  handle: parseCases,
  with: parseWith,
  check: parseCheck,
};

export function seesExpression(cursor: Cursor): boolean {
  const { kind, text } = cursor.token;
  if (kind === "with") return !seesClausesAfterWith(cursor);
  return startsArgument(kind) || kind === "let" || kind in OPEN_PHRASES || text === "-" || text === "-.";
}

/** `let ... in` and `;`, however many. `statements` are those of them that have been read, from the token `from`. */
export function parseSequence(cursor: Cursor, statements: Statement[] = [], from = cursor.at): Expression {
  for (;;) {
    if (sees(cursor, "let")) {
      const opener = cursor.at;
      descend(cursor);
      statements.push(parseLet(cursor));
      cursor.depth--;
      expect(cursor, "in", opener);
      continue;
    }
    const result = parseExpression(cursor);
    if (accept(cursor, ";") && seesExpression(cursor)) statements.push({ kind: "do", body: result });
    else return statements.length === 0 ? result : { kind: "sequence", from, to: result.to, statements, result };
  }
}

export function annotate(body: Expression, type: TypeSyntax | null): Expression {
  return type ? { kind: "annotated", from: body.from, to: body.to, body, type } : body;
}

export function parseLet(cursor: Cursor): LetSyntax {
  advance(cursor);
  const recursive = accept(cursor, "rec");
  const bindings: BindingSyntax[] = [];
  do {
    let pattern = parsePattern(cursor);
    const parameters = pattern.kind === "name" ? parseParameters(cursor) : [];
    if (parameters.length === 0) pattern = annotatePattern(cursor, pattern);
    const type = accept(cursor, ":") ? parseType(cursor) : null;
    expect(cursor, "=", null, bindingHint(cursor, pattern));
    const body = annotate(parseSequence(cursor), type);
    const { from } = parameters[0] ?? body;
    bindings.push({
      pattern,
      body: parameters.length > 0 ? { kind: "fun", from, to: body.to, parameters, body } : body,
    });
  } while (accept(cursor, "and"));
  return { kind: "let", recursive, bindings: tight(bindings) };
}

function bindingHint(cursor: Cursor, pattern: PatternSyntax): string | null {
  if (pattern.kind === "construct") return "A function's name starts with a small letter.";
  return sees(cursor, ",") ? "Parameters are separated by spaces, or put in brackets as a tuple." : null;
}

/** Anything but a sequence. */
export function parseExpression(cursor: Cursor): Expression {
  let chains: OpenChain[] | null = null;
  for (;;) {
    const phrase = startsArgument(cursor.token.kind) ? undefined : OPEN_PHRASES[cursor.token.kind];
    let operand: Expression;
    if (phrase) {
      // Directly inside a bracket, a phrase shares the bracket's level.
      const { depth } = cursor;
      if (cursor.at === 0 || peek(cursor, -1).kind !== "(") descend(cursor);
      operand = phrase(cursor, advance(cursor));
      cursor.depth = depth;
    } else operand = parseOperand(cursor);
    const level = levelOf(cursor.token);
    if (level === 0) return chains ? closeChains(chains, 0, operand) : operand;
    chains ??= [];
    extendChains(chains, level, operand, takeWord(cursor));
  }
}

/** An application, or what is not even that. */
export function parseOperand(cursor: Cursor): Expression {
  const from = cursor.at;
  if (!startsArgument(cursor.token.kind)) return parseUnary(cursor);
  let callee = parseArgument(cursor);
  if (callee.kind === "construct" && callee.name.from === from && startsArgument(cursor.token.kind)) {
    const argument = parseArgument(cursor);
    callee = { kind: "construct", from, to: argument.to, name: callee.name, argument };
  }
  if (!startsArgument(cursor.token.kind)) return callee;
  const args: Expression[] = [];
  while (startsArgument(cursor.token.kind)) args.push(parseArgument(cursor));
  return { kind: "apply", from, to: cursor.at - 1, callee, args: tight(args) };
}

function parseUnary(cursor: Cursor): Expression {
  const { text } = cursor.token;
  if (seesNegative(cursor)) {
    const from = advance(cursor);
    return { kind: "constant", from, to: from + 1, constant: present(acceptLiteral(cursor, true), "number") };
  }
  if (text !== "-" && text !== "-." && text !== "let") return missingExpression(cursor);
  descend(cursor);
  let result: Expression;
  if (text === "let") result = parseSequence(cursor);
  else {
    const from = advance(cursor);
    result = applyPrefix(
      `~${text}`,
      from,
      cursor.token.kind in OPEN_PHRASES ? parseExpression(cursor) : parseOperand(cursor),
    );
  }
  cursor.depth--;
  return result;
}

function parseIf(cursor: Cursor, from: number): Expression {
  const condition = parseSequence(cursor);
  const then = expect(cursor, "then", from);
  let yes = sees(cursor, "let") ? parseSequence(cursor) : parseExpression(cursor);
  if (sees(cursor, ";")) {
    cursor.pairedThens ??= pairElses(cursor.tokens, cursor.base);
    if (cursor.pairedThens.has(then)) {
      advance(cursor);
      if (!sees(cursor, "else")) yes = parseSequence(cursor, [{ kind: "do", body: yes }], yes.from);
    }
  }
  const no = !accept(cursor, "else") ? null : sees(cursor, "let") ? parseSequence(cursor) : parseExpression(cursor);
  return { kind: "if", from, to: (no ?? yes).to, condition, yes, no };
}

function parseFun(cursor: Cursor, from: number): Expression {
  const parameters = parseParameters(cursor);
  if (parameters.length === 0) {
    if (!cursor.lenient) failName("a parameter", "A function of nothing is written `fun () -> ...`.");
    parameters.push({ kind: "wildcard", from, to: from });
  }
  const type = accept(cursor, ":") ? parseProduct(cursor) : null;
  expect(cursor, "->", from);
  const body = annotate(parseSequence(cursor), type);
  return { kind: "fun", from, to: body.to, parameters, body };
}

function parseWith(cursor: Cursor, from: number): Expression {
  const handler = parseExpression(cursor);
  expect(cursor, "handle", from);
  const body = parseSequence(cursor);
  return { kind: "with", from, to: body.to, handler, body };
}

function parseCheck(cursor: Cursor, from: number): Expression {
  const body = cursor.token.kind in OPEN_PHRASES ? parseExpression(cursor) : parseOperand(cursor);
  return { kind: "check", from, to: body.to, body };
}

/** `function`, `handler`, `match e with` and `handle e with`. */
function parseCases(cursor: Cursor, from: number): Expression {
  const keyword = peek(cursor, -1).kind;
  const subject = keyword === "match" || keyword === "handle" ? parseSequence(cursor) : null;
  if (subject) expect(cursor, "with", from);
  const clauses = { values: [] as CaseSyntax[], effects: [] as EffectCase[], finals: [] as CaseSyntax[] };
  accept(cursor, "|");
  for (let more = keyword !== "match" || seesClause(cursor); more; more = accept(cursor, "|")) {
    const head = parseHead(cursor, keyword !== "function");
    const guard = acceptText(cursor, "when") ? parseSequence(cursor) : null;
    expect(cursor, "->", null, arrowHint(head, keyword));
    const body = parseSequence(cursor);
    if (head.kind === "effect") clauses.effects.push({ ...head, guard, body });
    else (head.kind === "value" ? clauses.values : clauses.finals).push({ pattern: head.pattern, guard, body });
  }
  return withClauses(keyword, subject, clauses, from, cursor.at - 1);
}

function withClauses(
  keyword: TokenKind,
  subject: Expression | null,
  clauses: Clauses,
  from: number,
  to: number,
): Expression {
  const cases = clauses.values;
  if (!subject)
    return keyword === "function" ? { kind: "function", from, to, cases } : { kind: "handler", from, to, clauses };
  const isMatch = keyword === "match" && clauses.effects.length + clauses.finals.length === 0;
  return isMatch
    ? { kind: "match", from, to, scrutinee: subject, cases }
    : { kind: "handle", from, to, body: subject, clauses };
}
