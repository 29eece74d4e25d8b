// `type`, `effect` and `external` items.
import { EFF_3_EFFECT, FOREIGN_KEYWORDS } from "../diagnostics/syntax-hints.ts";
import type { ExternalTargets, FieldSyntax, ItemSyntax, TypeDefinition, TypeSyntax, Word } from "./ast.ts";
import {
  accept,
  acceptOperatorName,
  acceptText,
  advance,
  type Cursor,
  endsItems,
  expect,
  expectString,
  expectWord,
  fail,
  peek,
  sees,
} from "./cursor.ts";
import { seesModule } from "./parse-path.ts";
import { parseProduct, parseType, seesEffectArrow } from "./parse-type.ts";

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
  if (!accept(cursor, "|") && (!sees(cursor, "capital") || seesModule(cursor)))
    return { kind: "alias", type: parseType(cursor) };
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
  if (seesEffectArrow(cursor)) fail("`->`", "The arrow of an operation has no effects of its own.");
  if (accept(cursor, "->")) return { kind: "effect", name, argument: first, result: parseType(cursor) };
  return { kind: "effect", name, argument: null, result: parseType(cursor, first) };
}

const TARGETS = 'An external is written `external f : A -> B = { js = "./file.js#f"; ocaml = "Module.f" }`.';

function parseTargets(cursor: Cursor): ExternalTargets {
  const opener = expect(cursor, "{", null, TARGETS);
  const targets: { js: Word | null; ocaml: Word | null } = { js: null, ocaml: null };
  do {
    const { text } = cursor.token;
    if (text !== "js" && text !== "ocaml") fail("`js` or `ocaml`", TARGETS);
    if (targets[text]) fail("another target or `}`", `This external already has its \`${text}\`.`);
    advance(cursor);
    expect(cursor, "=", null, TARGETS);
    targets[text] = expectString(cursor, "a name in double quotes");
  } while (!endsItems(cursor, "}"));
  expect(cursor, "}", opener, "Targets are separated by `;`.");
  return targets;
}

export function parseExternalItem(cursor: Cursor): ItemSyntax {
  advance(cursor);
  if (accept(cursor, "type")) {
    const parameters = parseParameters(cursor);
    const name = expectWord(cursor, "name", "the name of a type");
    const targets = acceptText(cursor, "=") ? parseTargets(cursor) : { js: null, ocaml: null };
    return { kind: "external type", name, parameters, targets };
  }
  const name = acceptOperatorName(cursor) ?? expectWord(cursor, "name", "a name");
  expect(cursor, ":", null, TARGETS);
  const type = parseType(cursor);
  expect(cursor, "=", null, TARGETS);
  return { kind: "external", name, type, targets: parseTargets(cursor) };
}
