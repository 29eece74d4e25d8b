// `private`, `opaque` and `external` are keywords only where they are first on their line and their definition starts
// on that line. Everywhere else they are names.
import { nth } from "../invariant.ts";
import { bracketStep, startsAtom, type Token, type TokenKind } from "./token.ts";

export function isModifier(kind: TokenKind): kind is "private" | "opaque" | "external" {
  return kind === "private" || kind === "opaque" || kind === "external";
}

/** As in `(external x : int)`, where the type runs into a closing bracket. */
function isAnnotation(tokens: readonly Token[], colon: number): boolean {
  for (let at = colon + 1, depth = 0; ; at++) {
    const { kind, text } = nth(tokens, at);
    depth += bracketStep(kind);
    if (depth < 0) return true;
    if (text === "=" || kind === ":" || kind === "let" || kind === ";;" || kind === "eof") return false;
  }
}

/** As in `let f external x : int = ...`. */
function isParameter(tokens: readonly Token[], external: number): boolean {
  for (let at = external - 1, depth = 0; at >= 0; at--) {
    const { kind } = nth(tokens, at);
    if (kind === "let" || kind === "rec" || kind === "and" || kind === "fun") return depth === 0;
    depth -= bracketStep(kind);
    if (depth < 0 || (depth === 0 && !startsAtom(kind) && kind !== "_")) return false;
  }
  return false;
}

function startsExternal(tokens: readonly Token[], at: number): boolean {
  const next = tokens[at + 1];
  if (tokens[at]?.text !== "external" || !next || next.indent >= 0) return false;
  if (next.kind === "type") return true;
  const colon = next.kind === "(" && tokens[at + 3]?.kind === ")" ? at + 4 : next.kind === "name" ? at + 2 : -1;
  return tokens[colon]?.kind === ":" && !isAnnotation(tokens, colon) && !isParameter(tokens, at);
}

export function markModifiers(tokens: Token[]): void {
  const mark = (at: number, kind: TokenKind): void => {
    tokens[at] = { ...nth(tokens, at), kind };
  };
  for (let at = 0; at < tokens.length - 1; at++) {
    const { kind, text, indent } = nth(tokens, at);
    if (indent < 0 || kind !== "name") continue;
    const next = nth(tokens, at + 1);
    if (next.indent >= 0) continue;
    if (startsExternal(tokens, at)) mark(at, "external");
    else if (text === "opaque" && next.kind === "type") mark(at, "opaque");
    else if (text === "private") {
      const isExternal = startsExternal(tokens, at + 1);
      if (isExternal) mark(at + 1, "external");
      if (isExternal || next.kind === "let" || next.kind === "type" || next.kind === "effect") mark(at, "private");
    }
  }
}
