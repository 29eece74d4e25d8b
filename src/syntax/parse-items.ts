import type { Offsets, Problem } from "../diagnostics/problem.ts";
import { needsSeparator, tooDeep } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import type { ItemSyntax } from "./ast.ts";
import { boundValues } from "./bound-names.ts";
import { accept, type Cursor, createCursor, Failure, fail, peek, placeOf, sees } from "./cursor.ts";
import type { Item, ParsedFile, Visibility } from "./item.ts";
import { lex } from "./lexer.ts";
import { isModifier } from "./modifiers.ts";
import { parseEffectItem, parseExternalItem, parseTypeItem } from "./parse-declarations.ts";
import { DIRECTIVES, parseDirective } from "./parse-directive.ts";
import { parseLet, parseSequence, seesExpression } from "./parse-expression.ts";
import { brokenItem, recover } from "./recover.ts";
import type { Lexed, Token } from "./token.ts";

/** A file with more is not a program, and the rest of it is not read. */
export const MAX_PROBLEMS = 100;

function parsePhrase(cursor: Cursor): ItemSyntax {
  const hasModifier = accept(cursor, "private") || accept(cursor, "opaque");
  if (sees(cursor, "external")) return parseExternalItem(cursor);
  if (sees(cursor, "type")) return parseTypeItem(cursor);
  if (sees(cursor, "effect")) return parseEffectItem(cursor);
  if (sees(cursor, "#")) return parseDirective(cursor);
  if (!sees(cursor, "let")) {
    if (!seesExpression(cursor) && !sees(cursor, "with")) fail("a definition or an expression");
    return { kind: "expression", body: parseSequence(cursor) };
  }
  const definition = parseLet(cursor);
  if (hasModifier && sees(cursor, "in"))
    fail("the end of this definition", "Only top-level definitions are `private`.");
  return accept(cursor, "in") ? { kind: "expression", body: parseSequence(cursor, [definition], 0) } : definition;
}

/** Most directives end by themselves, so anything may follow them. */
function endsItself(syntax: ItemSyntax): boolean {
  if (syntax.kind === "#use") return syntax.alias === null;
  return syntax.kind === "#parameter" || syntax.kind === "#quit" || syntax.kind === "#help";
}

function parseItem(cursor: Cursor, isSeparated: boolean): ItemSyntax {
  const first = cursor.token;
  const syntax = parsePhrase(cursor);
  if (syntax.kind === "expression" && !isSeparated) throw new Failure(needsSeparator(placeOf(first)));
  const { kind, indent } = cursor.token;
  if (endsItself(syntax) || kind === "eof" || kind === ";;" || kind === "let" || kind === "type" || kind === "effect")
    return syntax;
  if (isModifier(kind) || (kind === "#" && DIRECTIVES.includes(peek(cursor).text))) return syntax;
  if (kind === "#" && indent === 0 && peek(cursor).kind === "name") return syntax;
  const hint = indent === 0 && seesExpression(cursor) ? "Put `;;` between a definition and an expression." : null;
  return fail(`the end of this ${syntax.kind === "expression" ? "expression" : "definition"}`, hint);
}

function parseLeniently(tokens: readonly Token[]): ItemSyntax | null {
  try {
    return parsePhrase(createCursor(tokens, 0, true));
  } catch (thrown) {
    if (thrown instanceof Failure || thrown instanceof RangeError) return null;
    throw thrown;
  }
}

export function commentText(text: string, comments: readonly Offsets[]): string {
  const parts = comments.map(({ start, end }) =>
    text
      .slice(start + 2, end - 2)
      .replace(/^\*/, "")
      .trim(),
  );
  return parts.join("\n").replace(/\n[ \t]+/g, "\n");
}

/** All items keep their offsets in one `storage`, because a typed array is dear to allocate. */
function makeItem(
  text: string,
  { tokens, above }: Lexed,
  storage: Int32Array,
  base: number,
  next: number,
  syntax: ItemSyntax,
): Item {
  const { start, kind } = nth(tokens, base);
  const visibility: Visibility = kind === "private" || kind === "opaque" ? kind : "public";
  const offsets = storage.subarray(2 * base, 2 * next);
  // The same tokens may be right in one place and wrong in another.
  const texts = syntax.kind === "broken" ? ["`"] : [];
  for (let index = base; index < next; index++) {
    const token = nth(tokens, index);
    offsets[2 * (index - base)] = token.start - start;
    offsets[2 * (index - base) + 1] = token.end - start;
    texts.push(token.text);
  }
  const comments = above.get(base);
  const comment = (comments && commentText(text, comments)) || null;
  return { syntax, visibility, start, offsets, content: texts.join(" "), comment, binds: boundValues(syntax) };
}

/** The lexer's problems come first: a token that it refused explains whatever the parser then says. */
function problemsOf(lexed: Lexed, cursor: Cursor, problem: Problem<Offsets>, next: number): Problem<Offsets>[] {
  const found = sees(cursor, "bad") && cursor.base + cursor.at < next ? [] : [problem];
  for (let index = cursor.base + cursor.at; index < next && found.length < MAX_PROBLEMS; index++) {
    const lexical = lexed.problems.get(index);
    if (lexical) found.push(lexical);
  }
  return found;
}

/** Parses a stretch that begins at the start of the file or at the end of the item `before`. */
export function parseItems(text: string, from: number, until: number, before: Item | null): ParsedFile {
  const lexed = lex(text, from, until);
  const { tokens } = lexed;
  const storage = new Int32Array(2 * tokens.length);
  const items: Item[] = [];
  const problems: Problem<Offsets>[] = [];
  for (let base = 0; nth(tokens, base).kind !== "eof" && problems.length < MAX_PROBLEMS; ) {
    if (nth(tokens, base).kind === ";;") {
      base++;
      continue;
    }
    const last = (items.at(-1) ?? before)?.syntax;
    const isSeparated = !last || last.kind === "broken" || endsItself(last) || tokens[base - 1]?.kind === ";;";
    const cursor = createCursor(tokens, base);
    let syntax: ItemSyntax;
    let next: number;
    try {
      syntax = parseItem(cursor, isSeparated);
      next = base + cursor.at;
    } catch (thrown) {
      // The limit on nesting assumes a fresh stack, which a caller need not have left us.
      const failure = thrown instanceof RangeError ? new Failure(tooDeep(placeOf(cursor.token))) : thrown;
      if (!(failure instanceof Failure)) throw failure;
      const recovery = recover(cursor, failure);
      next = recovery.next;
      const own = tokens.slice(base, next);
      syntax = brokenItem(own, parseLeniently([...own, nth(tokens, tokens.length - 1)]));
      for (const problem of problemsOf(lexed, cursor, recovery.problem, next)) problems.push(problem);
    }
    items.push(makeItem(text, lexed, storage, base, next, syntax));
    base = next;
  }
  return { text, items, comments: lexed.comments, problems, documentation: {} };
}
