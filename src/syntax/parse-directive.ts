import { unknownDirective } from "../diagnostics/syntax-problems.ts";
import type { FieldSyntax, ItemSyntax, TypeSyntax } from "./ast.ts";
import {
  accept,
  advance,
  type Cursor,
  expect,
  expectString,
  expectWord,
  Failure,
  fail,
  peek,
  sees,
  takeWord,
} from "./cursor.ts";
import { parseSequence } from "./parse-expression.ts";
import { parseType } from "./parse-type.ts";

export const DIRECTIVES: readonly string[] = ["use", "parameter", "type", "quit", "help"];

const COPY = "A copy of a module has a name and its types: `#use State as Hits with t = int`.";

function parseUse(cursor: Cursor): ItemSyntax {
  const isLibrary = sees(cursor, "capital");
  const path = isLibrary ? takeWord(cursor) : expectString(cursor, "a file name in double quotes");
  if (!accept(cursor, "as")) {
    // Any other `with` starts an expression.
    if (isLibrary || (sees(cursor, "with") && peek(cursor, 2).text === "=")) fail("`as`", COPY);
    return { kind: "#use", path, isLibrary, alias: null, args: [] };
  }
  const alias = expectWord(cursor, "capital", "a name for the module");
  const args: FieldSyntax<TypeSyntax>[] = [];
  for (let more = accept(cursor, "with"); more; more = accept(cursor, "and")) {
    if (!sees(cursor, "name")) fail("the name of a parameter", COPY);
    const name = takeWord(cursor);
    expect(cursor, "=", null, sees(cursor, "handle") ? "Put `;;` between this `#use` and an expression." : COPY);
    args.push({ name, part: parseType(cursor) });
  }
  return { kind: "#use", path, isLibrary, alias, args };
}

export function parseDirective(cursor: Cursor): ItemSyntax {
  const { kind, text, end } = peek(cursor);
  if (kind !== "name" && kind !== "type") fail("a definition");
  const { start } = cursor.token;
  advance(cursor);
  advance(cursor);
  if (text === "use") return parseUse(cursor);
  if (text === "parameter") return { kind: "#parameter", name: expectWord(cursor, "name", "the name of a type") };
  if (text === "type") return { kind: "#type", body: parseSequence(cursor) };
  if (text === "quit" || text === "help") return { kind: `#${text}` };
  throw new Failure(unknownDirective({ start, end }, text));
}
