// What kind of name can stand at the cursor. The line is half written, so this goes by tokens and not by the tree.
import type { Namespace } from "../desugar/scope.ts";
import { nth } from "../invariant.ts";
import { lex } from "../syntax/lexer.ts";
import { bracketStep, type Token } from "../syntax/token.ts";

export interface CompletionContext {
  /** Where the name that is being written starts. */
  readonly start: number;
  /** The modules before it. */
  readonly modules: readonly string[];
  readonly namespaces: readonly Namespace[];
  /** The item's tokens before the name and its modules. */
  readonly before: readonly Token[];
}

/** The number of the innermost bracket that is still open, or -1. */
function openBracket(tokens: readonly Token[]): number {
  for (let at = tokens.length - 1, depth = 0; at >= 0; at--) {
    depth += bracketStep(nth(tokens, at).kind);
    if (depth > 0) return at;
  }
  return -1;
}

/** Whether a `:` or an `of` has started a type that nothing has ended since. */
function isInType(tokens: readonly Token[]): boolean {
  const first = tokens.find(({ kind }) => kind !== "private" && kind !== "opaque")?.kind;
  for (let at = tokens.length - 1, depth = 0; at >= 0; at--) {
    const { kind, text } = nth(tokens, at);
    depth = Math.min(0, depth + bracketStep(kind));
    if (depth < 0) continue;
    if (kind === ":" || kind === "of") return true;
    if (text === "=") return first === "type" || tokens[1]?.text === "use";
    // The arrow of `fun x : t -> e` ends its type, but that form is rare, and arrows in types are not.
    if (kind === ";" || kind === "|" || kind === "in" || kind === "let") return false;
  }
  return false;
}

function namespacesAfter(before: readonly Token[]): readonly Namespace[] {
  const last = before.at(-1)?.kind;
  const keyword = last === "(" ? before.at(-2)?.kind : last;
  if (keyword === "perform") return ["operation"];
  if (keyword === "effect") return before.length > 2 ? ["operation"] : [];
  if (last === ".") return ["field"];
  const bracket = openBracket(before);
  if (before[bracket]?.kind === "{") {
    const inType = isInType(before.slice(0, bracket));
    if (inType && before[bracket - 1]?.text !== "=") return ["operation"];
    if (last === "{" || last === ";" || last === "with")
      return inType ? [] : last === "{" ? ["field", "value"] : ["field"];
  }
  if (isInType(before)) return ["type"];
  return before[0]?.kind === "type" || last === "let" || last === "rec" || last === "#" ? [] : ["value", "construct"];
}

/** Takes the modules, each with its dot, that end the tokens. */
function takeModules(tokens: Token[]): string[] {
  const modules: string[] = [];
  while (tokens.at(-1)?.kind === "." && tokens.at(-2)?.kind === "capital")
    modules.unshift(nth(tokens.splice(-2), 0).text);
  return modules;
}

/** In `{ Json.line = 1; `, the qualified field speaks for the next. */
function modulesOfFields(before: readonly Token[]): string[] {
  const bracket = openBracket(before);
  if (before[bracket]?.kind !== "{" || before.at(-1)?.kind !== ";") return [];
  for (let at = bracket + 1, depth = 0; at < before.length - 1; at++) {
    depth += bracketStep(nth(before, at).kind);
    if (depth > 0 || nth(before, at).kind !== "name") continue;
    const earlier = before.slice(0, at);
    const modules = takeModules(earlier);
    if (modules.length > 0 && ["{", ";", "with"].includes(earlier.at(-1)?.kind ?? "")) return modules;
  }
  return [];
}

/** `from` is where the item starts that the cursor is in or after. Null inside a comment or a literal. */
export function completionContext(text: string, from: number, offset: number): CompletionContext | null {
  const lexed = lex(text, from, offset);
  if (lexed.comments.some(({ end }) => end > offset)) return null;
  const tokens = lexed.tokens.slice(0, -1);
  const last = tokens.at(-1);
  const isTouching = last !== undefined && last.end >= offset;
  if (isTouching && ["string", "bad", "int", "float", "type-variable"].includes(last.kind)) return null;
  const start = isTouching && /^\w/.test(last.text) ? nth(tokens.splice(-1), 0).start : offset;
  const written = takeModules(tokens);
  const before = tokens.slice(tokens.findLastIndex(({ kind }) => kind === ";;") + 1);
  const modules = written.length > 0 ? written : modulesOfFields(before);
  return { start, modules, before, namespaces: namespacesAfter(before) };
}
