// After a syntax error: what to say, where the next item starts, and which names the broken one meant to bind.
// Indentation means nothing to the grammar, but here it is the best evidence of what was meant.
import type { Offsets, Problem } from "../diagnostics/problem.ts";
import { FOREIGN_KEYWORDS, HASH_OPERATION } from "../diagnostics/syntax-hints.ts";
import * as wording from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import type { ItemSyntax } from "./ast.ts";
import { type Cursor, type Expectation, type Failure, peek, placeOf } from "./cursor.ts";
import { isModifier } from "./modifiers.ts";
import { endsExpression, KEYWORDS, type Token } from "./token.ts";

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", begin: "end" };

/** Whether the token starts a line no further in than the broken item did, with a word that starts items. */
function startsItem({ tokens, base }: Cursor, index: number): boolean {
  const { kind, indent } = nth(tokens, index);
  if (kind === "eof" || kind === ";;" || isModifier(kind)) return true;
  if (indent < 0 || indent > Math.max(0, nth(tokens, base).indent)) return false;
  if (kind === "let") return tokens[index - 1]?.kind !== "in";
  if (kind === "effect") return tokens[index + 2]?.kind === ":" || tokens[index + 2]?.text === "=";
  return kind === "type" || kind === "#";
}

function foreignHint(cursor: Cursor): string | null {
  const seen = cursor.tokens.slice(cursor.base, cursor.base + cursor.at + 1);
  const hasLoop = seen.some((token) => token.text === "do");
  const word = seen.findLast(({ kind, text, indent }) => {
    if (text === "for" || text === "while") return hasLoop;
    return kind === "name" && FOREIGN_KEYWORDS.has(text) && (indent === 0 || text === "try" || text === "operation");
  });
  return (word && FOREIGN_KEYWORDS.get(word.text)) ?? null;
}

function hintFor(cursor: Cursor, { token, hint }: Expectation): string | null {
  const { kind, text } = cursor.token;
  if (kind === "#" && peek(cursor).start === cursor.token.end) return HASH_OPERATION;
  const foreign = foreignHint(cursor) ?? hint;
  if (foreign) return foreign;
  if (kind === "type-variable" && text.endsWith("'")) return "Strings take double quotes.";
  if (text === "=>" || (text === "=" && token === "->")) return "The arrow after a pattern is `->`.";
  if (text === "//" || text === "--") return "Comments are written `(* like this *)`.";
  const isKeyword = (KEYWORDS as readonly string[]).includes(text) || (kind === "infix" && /^\w/.test(text));
  if (isKeyword && (token === "name" || token === "=")) return `\`${text}\` is a keyword, so it cannot be a name.`;
  if (
    kind === "fun" ||
    kind === "function" ||
    kind === "handler" ||
    kind === "if" ||
    kind === "match" ||
    kind === "handle"
  ) {
    return "As an argument it needs brackets, and as the next statement a `;` before it.";
  }
  if (kind === "else") return "Every `else` needs an `if ... then` in the same brackets.";
  if (kind === "in") return "There is no `let` left for this `in`. Is there a `;;` or an `in` too many above?";
  if (isModifier(kind)) return `At the start of a line, \`${text}\` begins a definition.`;
  if (kind === ":") return "An annotated expression needs brackets: `(e : t)`.";
  return null;
}

function describe(cursor: Cursor, expectation: Expectation): Problem<Offsets> {
  const { token, tokens, base, at } = cursor;
  const opening = expectation.opener === null ? null : nth(tokens, base + expectation.opener);
  const opener = opening && { at: placeOf(opening), text: opening.text };
  if (at === 0 || !startsItem(cursor, base + at)) {
    return wording.unexpected(placeOf(token), token.text, expectation.wanted, hintFor(cursor, expectation), opener);
  }
  const closer = opener && CLOSERS[opener.text];
  if (closer) return wording.unclosedBracket(opener.at, opener.text, closer);
  const last = peek(cursor, -1);
  return wording.endsEarly(
    placeOf(last),
    last.text,
    expectation.wanted,
    foreignHint(cursor) ?? expectation.hint,
    opener,
  );
}

interface Recovery {
  readonly problem: Problem<Offsets>;
  /** The number in the file of the first token after the broken item. */
  readonly next: number;
}

export function recover(cursor: Cursor, { reason }: Failure): Recovery {
  const { tokens, base } = cursor;
  if ("wanted" in reason && reason.token === "in" && reason.opener && startsItem(cursor, base + reason.opener)) {
    // The next definition has been taken for the rest of an unfinished one.
    const last = nth(tokens, base + reason.opener - 1);
    const hint = last.kind === ";" ? "A definition does not end in `;`. Remove it." : null;
    return {
      problem: wording.endsEarly(placeOf(last), last.text, "an expression", hint, null),
      next: base + reason.opener,
    };
  }
  let next = base + Math.max(1, cursor.at);
  while (!startsItem(cursor, next)) next++;
  return { problem: "wanted" in reason ? describe(cursor, reason) : reason, next };
}

/** The names up to the `=`: the first alone if parameters follow it, or else all, as of a pattern. */
function guessBound(tokens: readonly Token[], start: number, into: string[]): void {
  const first = tokens[start]?.kind === "rec" ? start + 1 : start;
  const [head, second, third] = tokens.slice(first, first + 3);
  if (head?.kind === "(" && second && third?.kind === ")") into.push(second.text);
  else if (head?.kind === "name" && second?.kind !== "," && second?.kind !== "::") into.push(head.text);
  else {
    for (let at = first, token = head; token && !["=", "let", "and"].includes(token.text); token = tokens[++at]) {
      if (token.kind === "name") into.push(token.text);
    }
  }
}

/** Errs towards too many names, which at worst hides an error until the next run. */
export function brokenItem(tokens: readonly Token[], partial: ItemSyntax | null): ItemSyntax {
  const names = { values: [] as string[], types: [] as string[], capitals: [] as string[], fields: [] as string[] };
  const modules: string[] = [];
  let keyword = "";
  for (const [at, { kind, text }] of tokens.entries()) {
    const before = tokens[at - 1];
    const after = tokens[at + 1];
    const startsDefinition =
      kind === "let" && (!before || before.kind === "bad" || before.kind === "private" || endsExpression(before.kind));
    if (startsDefinition || kind === "type" || (kind === "effect" && (at === 0 || tokens[at + 2]?.kind === ":")))
      keyword = kind;
    if (startsDefinition || (kind === "and" && keyword === "let") || text === "external")
      guessBound(tokens, at + 1, names.values);
    if (kind === "capital" && before?.kind === "as") modules.push(text);
    if (kind === "name" && before?.text === "parameter" && tokens[at - 2]?.kind === "#") names.types.push(text);
    if (keyword !== "type" && keyword !== "effect") continue;
    if (kind === "capital") names.capitals.push(text);
    else if (kind === "name" && after?.kind === ":") names.fields.push(text);
    else if (kind === "name" && (after?.text === "=" || before?.kind === "type")) names.types.push(text);
  }
  return { kind: "broken", ...names, modules, partial };
}
