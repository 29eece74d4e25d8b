// The parser's place among the tokens, and how it gives up on an item.
import type { Offsets, Problem } from "../diagnostics/problem.ts";
import { integerOutOfRange, tooDeep } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import type { Tokens, Word } from "./ast.ts";
import type { Constant } from "./constant.ts";
import { bytesToText, floatValue, integerValue, stringBytes } from "./literal.ts";
import { bracketStep, type Token, type TokenKind } from "./token.ts";

export const MAX_NESTING = 1000;

export interface Cursor {
  readonly tokens: readonly Token[];
  /** The number in the file of the item's first token. */
  readonly base: number;
  /** The number of `token` within the item. */
  at: number;
  token: Token;
  depth: number;
  /** Set for the second reading of a broken item, which assumes what is missing and skips what is in the way. */
  readonly lenient: boolean;
  /** Which `then`s have an `else`; worked out only when a `;` leaves it in doubt. */
  pairedThens: ReadonlySet<number> | null;
}

/** What the current token should have been. `opener` is the token of the item that calls for it. */
export interface Expectation {
  readonly wanted: string;
  /** The text of the one token that is wanted; "name" where a name could stand; or else null. */
  readonly token: string | null;
  readonly hint: string | null;
  readonly opener: number | null;
}

/** Thrown to leave an item. It is no `Error`, because it needs no stack trace. */
export class Failure {
  readonly reason: Expectation | Problem<Offsets>;
  constructor(reason: Expectation | Problem<Offsets>) {
    this.reason = reason;
  }
}

export function createCursor(tokens: readonly Token[], base: number, lenient = false): Cursor {
  return { tokens, base, lenient, at: 0, token: nth(tokens, base), depth: 0, pairedThens: null };
}

export function fail(wanted: string, hint: string | null = null, opener: number | null = null): never {
  throw new Failure({ wanted, token: null, hint, opener });
}

export function failName(wanted: string, hint: string | null = null): never {
  throw new Failure({ wanted, token: "name", hint, opener: null });
}

/** The place of something that a lenient reading assumes: a token that the lexer refused, or else the one before. */
export function assumed(cursor: Cursor): Tokens {
  const from = sees(cursor, "bad") ? advance(cursor) : Math.max(0, cursor.at - 1);
  return { from, to: from };
}

/** Passes the token if the enclosing bracket or `let` has it further on. */
function skipTo(cursor: Cursor, text: string): number {
  for (let ahead = 0, depth = 0; depth >= 0 && peek(cursor, ahead).kind !== "eof"; ahead++) {
    const token = peek(cursor, ahead);
    if (depth === 0 && token.text === text) {
      while (ahead-- > 0) advance(cursor);
      return advance(cursor);
    }
    depth += token.kind === "let" ? 1 : token.kind === "in" ? -1 : bracketStep(token.kind);
  }
  return cursor.at - 1;
}

export function peek(cursor: Cursor, ahead = 1): Token {
  return cursor.tokens[cursor.base + cursor.at + ahead] ?? nth(cursor.tokens, cursor.tokens.length - 1);
}

/** Gives the number of the token that it passes. */
export function advance(cursor: Cursor): number {
  cursor.token = peek(cursor);
  return cursor.at++;
}

/** A function, so that the type checker does not take the token to stay the same. */
export function sees(cursor: Cursor, kind: TokenKind): boolean {
  return cursor.token.kind === kind;
}

export function accept(cursor: Cursor, kind: TokenKind): boolean {
  if (cursor.token.kind !== kind) return false;
  advance(cursor);
  return true;
}

/** For an operator that is also punctuation, such as `=` and `*`. */
export function acceptText(cursor: Cursor, text: string): boolean {
  if (cursor.token.text !== text) return false;
  advance(cursor);
  return true;
}

export function expect(cursor: Cursor, text: string, opener: number | null = null, hint: string | null = null): number {
  if (cursor.token.text === text) return advance(cursor);
  if (cursor.lenient) return skipTo(cursor, text);
  throw new Failure({ wanted: `\`${text}\``, token: text, hint, opener });
}

export function takeWord(cursor: Cursor): Word {
  const { text } = cursor.token;
  const from = advance(cursor);
  return { text, from, to: from };
}

export function expectWord(cursor: Cursor, kind: "name" | "capital" | "type-variable", wanted: string): Word {
  if (sees(cursor, kind)) return takeWord(cursor);
  if (cursor.lenient) return { ...assumed(cursor), text: "" };
  if (kind === "name" && sees(cursor, "capital")) failName(wanted, "It must start with a small letter.");
  return failName(wanted, kind === "capital" && sees(cursor, "name") ? "It must start with a capital letter." : null);
}

/** The word's text is the value of the string. */
export function expectString(cursor: Cursor, wanted: string): Word {
  if (!sees(cursor, "string")) fail(wanted);
  const word = takeWord(cursor);
  return { ...word, text: bytesToText(stringBytes(word.text)) };
}

/** `( + )`, if that is what comes next. */
export function acceptOperatorName(cursor: Cursor): Word | null {
  const { kind, text } = peek(cursor);
  if (!sees(cursor, "(") || (kind !== "infix" && kind !== "prefix") || peek(cursor, 2).kind !== ")") return null;
  const from = advance(cursor);
  advance(cursor);
  return { text, from, to: advance(cursor) };
}

/** Goes one level deeper. The caller puts `depth` back. */
export function descend(cursor: Cursor): void {
  if (++cursor.depth > MAX_NESTING) throw new Failure(tooDeep(placeOf(cursor.token)));
}

export function placeOf({ start, end }: Token): Offsets {
  return { start, end };
}

/** Items between brackets, with `;` between them and perhaps after the last. */
export function endsItems(cursor: Cursor, closer: "]" | "}"): boolean {
  return !accept(cursor, ";") || sees(cursor, closer);
}

/** A literal, if one comes next. `negative` is for numbers only. */
export function acceptLiteral(cursor: Cursor, negative = false): Constant | null {
  const { token } = cursor;
  switch (token.kind) {
    case "int": {
      const value = integerValue(token.text, negative);
      if (value === null) throw new Failure(integerOutOfRange(placeOf(token), token.text));
      advance(cursor);
      return { kind: "int", value };
    }
    case "float":
      advance(cursor);
      return { kind: "float", value: negative ? -floatValue(token.text) : floatValue(token.text) };
    case "string":
      advance(cursor);
      return { kind: "string", bytes: stringBytes(token.text) };
    case "true":
    case "false":
      advance(cursor);
      return { kind: "bool", value: token.kind === "true" };
    default:
      return null;
  }
}

/** Whether a minus sign and a number come next. */
export function seesNegative(cursor: Cursor): boolean {
  const { text } = cursor.token;
  if (text !== "-" && text !== "-.") return false;
  const { kind } = peek(cursor);
  return kind === "float" || (kind === "int" && text === "-");
}
