import { nth } from "../invariant.ts";
import type { DirtSyntax, TypeSyntax, Word } from "./ast.ts";
import {
  accept,
  acceptText,
  advance,
  assumed,
  type Cursor,
  descend,
  expect,
  expectWord,
  fail,
  peek,
  sees,
  takeWord,
} from "./cursor.ts";
import { parseCapital, parseSmall, seesModule } from "./parse-path.ts";

const EFFECTS = "Effects are written `{}`, `{Get, Set}`, `{Get | d}` or `{any}`.";

function parseDirt(cursor: Cursor): DirtSyntax {
  const from = expect(cursor, "{", null, EFFECTS);
  const operations: Word[] = [];
  if (sees(cursor, "capital")) {
    do operations.push(parseCapital(cursor, "the name of an operation"));
    while (accept(cursor, ","));
  }
  const hasTail = operations.length > 0 ? accept(cursor, "|") : sees(cursor, "name");
  const tail = hasTail ? expectWord(cursor, "name", "`any` or a variable such as `d`") : null;
  return { from, to: expect(cursor, "}", from, EFFECTS), operations, tail };
}

/** Outside types, `-{` is a minus sign and a record, so the lexer leaves it as two tokens. */
export function seesEffectArrow(cursor: Cursor): boolean {
  return cursor.token.text === "-" && peek(cursor).kind === "{";
}

/** Whether `! {...} =>` comes next. Without the `=>`, the effects end the type of an enclosing handler. */
function seesHandledEffects(cursor: Cursor): boolean {
  if (cursor.token.text !== "!") return false;
  let ahead = 2;
  while (["capital", "name", ".", ",", "|"].includes(peek(cursor, ahead).kind)) ahead++;
  return peek(cursor, ahead).kind !== "}" || peek(cursor, ahead + 1).text === "=>";
}

function acceptEffects(cursor: Cursor, mark: "-" | "!"): DirtSyntax | null {
  return acceptText(cursor, mark) ? parseDirt(cursor) : null;
}

export function parseType(cursor: Cursor, left: TypeSyntax = parseProduct(cursor)): TypeSyntax {
  const isHandler = cursor.token.text === "=>" || seesHandledEffects(cursor);
  if (!isHandler && !sees(cursor, "->") && !seesEffectArrow(cursor)) return left;
  const dirt = acceptEffects(cursor, isHandler ? "!" : "-");
  descend(cursor);
  expect(cursor, isHandler ? "=>" : "->", null, "A function with effects has a type such as `A -{Get}-> B`.");
  const right = parseType(cursor);
  cursor.depth--;
  const { from } = left;
  if (!isHandler) return { kind: "arrow", from, to: right.to, left, right, dirt };
  const rightDirt = acceptEffects(cursor, "!");
  return { kind: "handler", from, to: cursor.at - 1, left, right, leftDirt: dirt, rightDirt };
}

function seesTypeName(cursor: Cursor): boolean {
  return sees(cursor, "name") || seesModule(cursor);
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
    else if (!seesTypeName(cursor))
      fail("the name of a type", "A tuple's type is written with `*`, as in `int * string`.");
  } else if (sees(cursor, "type-variable")) args = [{ kind: "variable", ...takeWord(cursor) }];
  else if (accept(cursor, "_")) args = [{ kind: "any", from, to: from }];
  else if (!seesTypeName(cursor)) {
    if (cursor.lenient) return { kind: "any", ...assumed(cursor) };
    fail("a type", sees(cursor, "capital") ? "A type's name starts with a small letter." : null);
  }
  while (seesTypeName(cursor)) {
    if (args.length > 0) descend(cursor);
    const name = parseSmall(cursor, "the name of a type");
    const dirt = sees(cursor, "{") ? parseDirt(cursor) : null;
    args = [{ kind: "named", from, to: cursor.at - 1, name, args, dirt }];
  }
  cursor.depth = depth;
  return nth(args, 0);
}
