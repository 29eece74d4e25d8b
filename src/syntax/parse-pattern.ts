import { nth } from "../invariant.ts";
import type { FieldSyntax, PatternSyntax } from "./ast.ts";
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
  expectWord,
  failName,
  peek,
  sees,
  seesNegative,
  takeWord,
} from "./cursor.ts";
import { parseCapital, parseSmall, punned } from "./parse-path.ts";
import { parseType } from "./parse-type.ts";
import { startsAtom } from "./token.ts";

const AFTER_PATTERN: ReadonlySet<string> = new Set(["->", ",", "::", "|", ")", "]", "}", ";", ":", "=", "as", "when"]);

export function seesPattern(cursor: Cursor): boolean {
  return startsAtom(cursor.token.kind) || sees(cursor, "_") || seesNegative(cursor);
}

/** `when` and `val` are keywords only where a variable could not stand. */
export function seesKeyword(cursor: Cursor, word: "when" | "val"): boolean {
  if (cursor.token.text !== word) return false;
  const { text } = peek(cursor);
  return !AFTER_PATTERN.has(text) || (word === "val" && text === "when" && AFTER_PATTERN.has(peek(cursor, 2).text));
}

/** Empties `items` into one pattern. */
function gather(kind: "tuple" | "or" | "list", pending: PatternSyntax[], last: PatternSyntax): PatternSyntax {
  if (pending.length === 0) return last;
  const items = pending.splice(0);
  const { from } = nth(items, 0);
  if (kind === "list") return { kind, from, to: last.to, items, rest: last };
  return { kind, from, to: last.to, items: [...items, last] };
}

/** From loosest to tightest: `as`, `|`, `,`, `::`. What `as` makes may be followed by any of them again. */
export function parsePattern(cursor: Cursor): PatternSyntax {
  const { depth } = cursor;
  let last = parseConstructed(cursor);
  const heads: PatternSyntax[] = [];
  const items: PatternSyntax[] = [];
  const choices: PatternSyntax[] = [];
  for (;;) {
    if (accept(cursor, "::")) heads.push(last);
    else if (accept(cursor, ",")) items.push(gather("list", heads, last));
    else if (accept(cursor, "|")) choices.push(gather("tuple", items, gather("list", heads, last)));
    else {
      const pattern = gather("or", choices, gather("tuple", items, gather("list", heads, last)));
      if (!accept(cursor, "as")) {
        cursor.depth = depth;
        return pattern;
      }
      descend(cursor);
      const name = acceptOperatorName(cursor) ?? expectWord(cursor, "name", "a variable");
      last = { kind: "alias", from: pattern.from, to: name.to, pattern, name };
      continue;
    }
    last = parseConstructed(cursor);
  }
}

function parseConstructed(cursor: Cursor): PatternSyntax {
  if (!sees(cursor, "capital")) return parseSimplePattern(cursor);
  const name = parseCapital(cursor, "a constructor");
  let argument: PatternSyntax | null = null;
  if (sees(cursor, "capital")) {
    descend(cursor);
    argument = parseConstructed(cursor);
    cursor.depth--;
  } else if (seesPattern(cursor) && !seesKeyword(cursor, "when")) argument = parseSimplePattern(cursor);
  return { kind: "construct", from: name.from, to: cursor.at - 1, name, argument };
}

export function annotatePattern(cursor: Cursor, pattern: PatternSyntax): PatternSyntax {
  if (!accept(cursor, ":")) return pattern;
  const type = parseType(cursor);
  return { kind: "annotated", from: pattern.from, to: pattern.to, pattern, type };
}

/** What may be a parameter. */
export function parseSimplePattern(cursor: Cursor): PatternSyntax {
  const from = cursor.at;
  const name = sees(cursor, "name") ? takeWord(cursor) : acceptOperatorName(cursor);
  if (name) return { kind: "name", from, to: name.to, text: name.text };
  if (accept(cursor, "_")) return { kind: "wildcard", from, to: from };
  if (sees(cursor, "capital")) {
    const constant = parseCapital(cursor, "a constructor");
    return { kind: "construct", from, to: constant.to, name: constant, argument: null };
  }
  const negative = seesNegative(cursor);
  if (negative) advance(cursor);
  const constant = acceptLiteral(cursor, negative);
  if (constant) return { kind: "constant", from, to: cursor.at - 1, constant };
  const { kind } = cursor.token;
  if (!startsAtom(kind)) return cursor.lenient ? { kind: "wildcard", ...assumed(cursor) } : failName("a pattern");
  if (kind === "(" && peek(cursor).kind === ")") {
    advance(cursor);
    return { kind: "constant", from, to: advance(cursor), constant: { kind: "unit" } };
  }
  descend(cursor);
  advance(cursor);
  let pattern: PatternSyntax;
  if (kind === "(") pattern = { ...annotatePattern(cursor, parsePattern(cursor)), from, to: expect(cursor, ")", from) };
  else pattern = kind === "[" ? parseList(cursor, from) : parseRecord(cursor, from);
  cursor.depth--;
  return pattern;
}

function parseList(cursor: Cursor, from: number): PatternSyntax {
  const items: PatternSyntax[] = [];
  for (let done = sees(cursor, "]"); !done; done = endsItems(cursor, "]")) items.push(parsePattern(cursor));
  return { kind: "list", from, to: expect(cursor, "]", from), items, rest: null };
}

function parseRecord(cursor: Cursor, from: number): PatternSyntax {
  const fields: FieldSyntax<PatternSyntax>[] = [];
  do {
    if (fields.length > 0 && accept(cursor, "_")) {
      accept(cursor, ";");
      break;
    }
    const name = parseSmall(cursor, "the name of a field");
    fields.push({ name, part: acceptText(cursor, "=") ? parsePattern(cursor) : { kind: "name", ...punned(name) } });
  } while (!endsItems(cursor, "}"));
  return { kind: "record", from, to: expect(cursor, "}", from, "Fields are separated by `;`."), fields };
}
