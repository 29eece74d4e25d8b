import { EFF_3_EFFECT, FOREIGN_KEYWORDS } from "../diagnostics/syntax-hints.ts";
import { nth } from "../invariant.ts";
import type { FieldSyntax, ItemSyntax, TypeDefinition, TypeSyntax, Word } from "./ast.ts";
import {
  accept,
  acceptText,
  advance,
  type Cursor,
  descend,
  endsItems,
  expect,
  expectWord,
  fail,
  peek,
  sees,
  takeWord,
} from "./cursor.ts";

export function parseType(cursor: Cursor, left: TypeSyntax = parseProduct(cursor)): TypeSyntax {
  const { text } = cursor.token;
  if (text !== "->" && text !== "=>") return left;
  descend(cursor);
  advance(cursor);
  const right = parseType(cursor);
  cursor.depth--;
  return { kind: text === "->" ? "arrow" : "handler", from: left.from, to: right.to, left, right };
}

/** A type with no arrow outside brackets. */
export function parseProduct(cursor: Cursor): TypeSyntax {
  const first = parseApplied(cursor);
  const items = [first];
  while (acceptText(cursor, "*")) items.push(parseApplied(cursor));
  return items.length === 1 ? first : { kind: "tuple", from: first.from, to: cursor.at - 1, items };
}

function parseApplied(cursor: Cursor): TypeSyntax {
  const { at: from, depth } = cursor;
  let args: TypeSyntax[] = [];
  if (sees(cursor, "(")) {
    descend(cursor);
    advance(cursor);
    do args.push(parseType(cursor));
    while (accept(cursor, ","));
    const to = expect(cursor, ")", from);
    cursor.depth = depth;
    if (args.length === 1) args = [{ ...nth(args, 0), from, to }];
    else if (!sees(cursor, "name"))
      fail("the name of a type", "A tuple's type is written with `*`, as in `int * string`.");
  } else if (sees(cursor, "type-variable")) args = [{ kind: "variable", ...takeWord(cursor) }];
  else if (accept(cursor, "_")) args = [{ kind: "any", from, to: from }];
  else if (!sees(cursor, "name"))
    fail("a type", sees(cursor, "capital") ? "A type's name starts with a small letter." : null);
  while (sees(cursor, "name")) {
    if (args.length > 0) descend(cursor);
    const name = takeWord(cursor);
    args = [{ kind: "named", from, to: name.to, name, args }];
  }
  cursor.depth = depth;
  return nth(args, 0);
}

/** Variance marks are accepted, but variance is inferred. */
function parseParameter(cursor: Cursor): Word {
  if (!acceptText(cursor, "+")) acceptText(cursor, "-");
  return expectWord(cursor, "type-variable", "a type parameter such as `'a`");
}

function parseParameters(cursor: Cursor): Word[] {
  const { kind, text } = cursor.token;
  if (kind === "type-variable" || text === "+" || text === "-") return [parseParameter(cursor)];
  if (kind !== "(") return [];
  const opener = advance(cursor);
  const parameters: Word[] = [];
  do parameters.push(parseParameter(cursor));
  while (accept(cursor, ","));
  expect(cursor, ")", opener);
  return parameters;
}

function parseRecord(cursor: Cursor): TypeDefinition["body"] {
  const opener = advance(cursor);
  const fields: FieldSyntax<TypeSyntax>[] = [];
  do {
    const name = expectWord(cursor, "name", "the name of a field");
    expect(cursor, ":", null, FOREIGN_KEYWORDS.get(name.text));
    fields.push({ name, part: parseType(cursor) });
  } while (!endsItems(cursor, "}"));
  expect(cursor, "}", opener, "Fields are separated by `;`.");
  return { kind: "record", fields };
}

function parseBody(cursor: Cursor): TypeDefinition["body"] {
  if (sees(cursor, "{")) return parseRecord(cursor);
  if (sees(cursor, "effect") && peek(cursor).kind === "name") fail("a type", EFF_3_EFFECT);
  if (!accept(cursor, "|") && !sees(cursor, "capital")) return { kind: "alias", type: parseType(cursor) };
  const constructors: FieldSyntax<TypeSyntax | null>[] = [];
  do {
    const name = expectWord(cursor, "capital", "a constructor");
    constructors.push({ name, part: accept(cursor, "of") ? parseType(cursor) : null });
  } while (accept(cursor, "|"));
  if (cursor.token.indent < 0 && (sees(cursor, "name") || sees(cursor, "(") || sees(cursor, ":"))) {
    fail("`of` or `|`", "A constructor with an argument is declared as `Some of int`.");
  }
  return { kind: "variant", constructors };
}

export function parseTypeItem(cursor: Cursor): ItemSyntax {
  const definitions: TypeDefinition[] = [];
  advance(cursor);
  do {
    const parameters = parseParameters(cursor);
    const name = expectWord(cursor, "name", "the name of a type");
    expect(cursor, "=", null, sees(cursor, "type-variable") ? "Parameters come first, as in `type 'a tree`." : null);
    definitions.push({ name, parameters, body: parseBody(cursor) });
  } while (accept(cursor, "and"));
  return { kind: "type", definitions };
}

export function parseEffectItem(cursor: Cursor): ItemSyntax {
  advance(cursor);
  if (peek(cursor).text === "=" || sees(cursor, "type-variable")) fail("an operation and its type", EFF_3_EFFECT);
  const name = expectWord(cursor, "capital", "the name of an operation");
  expect(cursor, ":", null, "An operation is declared as `effect Op : A -> B`.");
  const first = parseProduct(cursor);
  if (accept(cursor, "->")) return { kind: "effect", name, argument: first, result: parseType(cursor) };
  return { kind: "effect", name, argument: null, result: parseType(cursor, first) };
}
