// What stands before the `=` of a binding and the `->` of a function or case.

import { tight } from "../tight.ts";
import type { PatternSyntax, Word } from "./ast.ts";
import { accept, advance, type Cursor, descend, expect, fail, failName, peek, sees } from "./cursor.ts";
import { isModifier } from "./modifiers.ts";
import { parseCapital } from "./parse-path.ts";
import { annotatePattern, parsePattern, parseSimplePattern, seesKeyword, seesPattern } from "./parse-pattern.ts";
import type { TokenKind } from "./token.ts";

/** Each parameter after the first is one more function, and so one more level. */
export function parseParameters(cursor: Cursor): PatternSyntax[] {
  const { depth } = cursor;
  const parameters: PatternSyntax[] = [];
  while (seesPattern(cursor)) {
    if (parameters.length > 0) descend(cursor);
    parameters.push(parseSimplePattern(cursor));
  }
  cursor.depth = depth;
  return tight(parameters);
}

type Head =
  | { readonly kind: "value" | "finally"; readonly pattern: PatternSyntax }
  | {
      readonly kind: "effect";
      readonly pattern: PatternSyntax;
      readonly operation: Word;
      readonly bare: boolean;
      readonly resume: PatternSyntax;
    };

/** `effect Op : ...` after a match without cases is the next item. */
export function seesClause(cursor: Cursor): boolean {
  if (sees(cursor, "effect")) return peek(cursor, 2).kind !== ":";
  return seesPattern(cursor) || sees(cursor, "perform") || sees(cursor, "finally");
}

const EFFECT_CLAUSE = "An effect clause is written `effect (Op x) k -> ...`, or `effect Op k -> ...`.";

function parseEffectHead(cursor: Cursor): Head {
  const opener = sees(cursor, "(") ? advance(cursor) : null;
  const operation = parseCapital(cursor, "the name of an operation");
  const bare = opener === null || sees(cursor, ")");
  const pattern: PatternSyntax = bare
    ? { kind: "constant", from: operation.from, to: operation.to, constant: { kind: "unit" } }
    : annotatePattern(cursor, parsePattern(cursor));
  if (opener !== null)
    expect(cursor, ")", opener, "An operation has one argument, which may be a tuple: `(Op (a, b))`.");
  if (!seesPattern(cursor) && !cursor.lenient) failName("a name for the continuation", EFFECT_CLAUSE);
  const resume = parseSimplePattern(cursor);
  if (!sees(cursor, "->") && cursor.token.text !== "when" && !cursor.lenient) fail("`->`", EFFECT_CLAUSE);
  return { kind: "effect", pattern, operation, bare, resume };
}

/** What was probably meant by a handler's clause that lacks its arrow. */
export function arrowHint({ pattern }: Head, keyword: TokenKind): string | null {
  if (keyword !== "handle" && keyword !== "handler") return null;
  if (pattern.kind === "construct") return EFFECT_CLAUSE;
  return keyword === "handle" ? "Clauses follow `handle e with`. To use a handler, write `with h handle e`." : null;
}

export function parseHead(cursor: Cursor, mayHandle: boolean): Head {
  if (!seesPattern(cursor) && seesClause(cursor)) {
    if (!mayHandle) fail("a pattern", "Only `handler`, `handle` and `match` have effect and `finally` clauses.");
    if (accept(cursor, "finally")) return { kind: "finally", pattern: parsePattern(cursor) };
    advance(cursor);
    return parseEffectHead(cursor);
  }
  if (mayHandle && seesKeyword(cursor, "val")) advance(cursor);
  return { kind: "value", pattern: parsePattern(cursor) };
}

/** After `e;`, whether `with` brings the clauses of an enclosing `match` or `handle` and not `with h handle`. */
export function seesClausesAfterWith(cursor: Cursor): boolean {
  let depth = 0;
  for (let ahead = 1; ; ahead++) {
    const { kind } = peek(cursor, ahead);
    if (kind === "(" || kind === "begin") depth++;
    else if (kind === ")" || kind === "end") depth--;
    else if (depth < 0 || kind === "eof" || kind === ";;") return true;
    else if (depth > 0) continue;
    else if (kind === "|" || kind === "->" || kind === "effect") return true;
    // What a later item holds must not matter, or an edit there would change this one.
    else if (kind === "#" || kind === "type" || isModifier(kind)) return true;
    else if (kind === "handle" || kind === "handler" || kind === "match" || kind === "let" || kind === "if")
      return false;
  }
}
