// What can be an argument without brackets of its own.
import type { Expression, FieldSyntax, Word } from "./ast.ts";
import {
  accept,
  acceptLiteral,
  acceptOperatorName,
  acceptText,
  advance,
  assumed,
  type Cursor,
  descend,
  endsItems,
  expect,
  fail,
  peek,
  sees,
  takeWord,
} from "./cursor.ts";
import { annotate, OPEN_PHRASES, parseExpression, parseOperand, parseSequence } from "./parse-expression.ts";
import { fieldLength, parseCapital, parseQualified, parseSmall, punned } from "./parse-path.ts";
import { parseType } from "./parse-type.ts";
import { startsAtom, type TokenKind } from "./token.ts";

export function startsArgument(kind: TokenKind): boolean {
  return startsAtom(kind) || kind === "prefix" || kind === "perform" || kind === "begin";
}

function fillsBracket(kind: TokenKind): boolean {
  return kind !== "if" && kind !== "check";
}

export function missingExpression(cursor: Cursor): Expression {
  return cursor.lenient ? { kind: "invalid", ...assumed(cursor) } : fail("an expression");
}

export function applyPrefix(text: string, from: number, operand: Expression): Expression {
  return { kind: "apply", from, to: operand.to, callee: { kind: "name", from, to: from, text }, args: [operand] };
}

/** A name, a literal or a bracket, with any prefix operators before it and fields after it. */
export function parseArgument(cursor: Cursor, takesFields = true): Expression {
  const from = cursor.at;
  const { kind } = cursor.token;
  let atom = parseLeaf(cursor);
  if (!atom) {
    if (!startsArgument(kind)) return missingExpression(cursor);
    descend(cursor);
    const { text } = takeWord(cursor);
    if (kind === "(" || kind === "begin") {
      // Going straight to a phrase that must fill the bracket saves two frames.
      const phrase = fillsBracket(cursor.token.kind) ? OPEN_PHRASES[cursor.token.kind] : undefined;
      const inner = phrase ? phrase(cursor, advance(cursor)) : parseSequence(cursor);
      const body = annotate(inner, accept(cursor, ":") ? parseType(cursor) : null);
      atom = { ...body, from, to: expect(cursor, kind === "(" ? ")" : "end", from) };
    } else if (kind === "prefix") atom = applyPrefix(text, from, parseArgument(cursor, false));
    else
      atom =
        kind === "[" ? parseList(cursor, from) : kind === "{" ? parseRecord(cursor, from) : parsePerform(cursor, from);
    cursor.depth--;
  }
  if (!takesFields || !sees(cursor, ".")) return atom;
  const fields: Word[] = [];
  while (accept(cursor, ".")) fields.push(parseSmall(cursor, "the name of a field"));
  return { kind: "project", from, to: cursor.at - 1, record: atom, fields };
}

/** An atom with no expression inside it, if one comes next. */
function parseLeaf(cursor: Cursor): Expression | null {
  const from = cursor.at;
  const { kind, text } = cursor.token;
  if (kind === "name") return { kind: "name", from, to: advance(cursor), text };
  if (kind === "capital") {
    const name = parseQualified(cursor);
    const isValue = peek(cursor, -1).kind !== "capital";
    return isValue ? { kind: "name", ...name } : { kind: "construct", from, to: name.to, name, argument: null };
  }
  if ((kind === "(" && peek(cursor).kind === ")") || (kind === "begin" && peek(cursor).kind === "end")) {
    advance(cursor);
    return { kind: "constant", from, to: advance(cursor), constant: { kind: "unit" } };
  }
  const operator = acceptOperatorName(cursor);
  if (operator) return { kind: "name", from, to: operator.to, text: operator.text };
  const constant = acceptLiteral(cursor);
  return constant && { kind: "constant", from, to: from, constant };
}

function parseList(cursor: Cursor, from: number): Expression {
  const items: Expression[] = [];
  if (sees(cursor, "|") || cursor.token.text === "||") fail("an expression", "Eff has no arrays. A list is `[1; 2]`.");
  for (let done = sees(cursor, "]"); !done; done = endsItems(cursor, "]")) items.push(parseExpression(cursor));
  return { kind: "list", from, to: expect(cursor, "]", from), items, rest: null };
}

function parseRecord(cursor: Cursor, from: number): Expression {
  const length = fieldLength(cursor);
  const startsField = length > 0 && ["=", ";", "}", ":", ","].includes(peek(cursor, length).text);
  const isUpdate = startsArgument(cursor.token.kind) && !startsField;
  const base = isUpdate ? parseOperand(cursor) : null;
  if (base) expect(cursor, "with", null, "A record is written `{ x = 1; y = 2 }`, or `{ r with x = 1 }`.");
  const fields: FieldSyntax<Expression>[] = [];
  do {
    const name = parseSmall(cursor, "the name of a field");
    fields.push({ name, part: acceptText(cursor, "=") ? parseExpression(cursor) : { kind: "name", ...punned(name) } });
  } while (!endsItems(cursor, "}"));
  const to = expect(cursor, "}", from, "A record is written `{ x = 1; y = 2 }`.");
  return { kind: "record", from, to, base, fields };
}

function parsePerform(cursor: Cursor, from: number): Expression {
  const opener = sees(cursor, "(") ? advance(cursor) : null;
  const operation = parseCapital(cursor, "the name of an operation");
  const argument = opener === null || sees(cursor, ")") ? null : parseSequence(cursor);
  if (opener !== null) expect(cursor, ")", opener);
  return { kind: "perform", from, to: cursor.at - 1, operation, argument };
}
