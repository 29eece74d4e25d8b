import type { Offsets, Problem } from "../diagnostics/problem.ts";

export const KEYWORDS = [
  "and",
  "as",
  "begin",
  "check",
  "effect",
  "else",
  "end",
  "false",
  "finally",
  "fun",
  "function",
  "handle",
  "handler",
  "if",
  "in",
  "let",
  "match",
  "of",
  "perform",
  "rec",
  "then",
  "true",
  "type",
  "with",
  "_",
] as const;

export type TokenKind =
  | (typeof KEYWORDS)[number]
  /** Keywords only at the start of a definition. */
  | ("private" | "opaque" | "external")
  | ("(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | ";;" | ":" | "::" | "." | "|" | "->" | "#")
  | ("name" | "capital" | "type-variable" | "int" | "float" | "string" | "infix" | "prefix")
  /** Something that the lexer has a problem with. */
  | "bad"
  | "eof";

export interface Token extends Offsets {
  readonly kind: TokenKind;
  readonly text: string;
  /** Its column, from 0, if it is the first token of its line; otherwise -1. */
  readonly indent: number;
}

export interface Lexed {
  /** The last is "eof". */
  readonly tokens: readonly Token[];
  /** By the number of the "bad" token. */
  readonly problems: ReadonlyMap<number, Problem<Offsets>>;
  readonly comments: readonly Offsets[];
  /** The comments directly above a token, by its number. */
  readonly above: ReadonlyMap<number, readonly Offsets[]>;
}

/** How tightly operators bind, loosest first. */
export const LEVEL = { comma: 1, or: 2, and: 3, compare: 4, join: 5, cons: 6, add: 7, multiply: 8, power: 9 } as const;

export const WORD_OPERATORS: ReadonlyMap<string, number> = new Map([
  ["or", LEVEL.or],
  ...["mod", "land", "lor", "lxor"].map((word) => [word, LEVEL.multiply] as const),
  ...["lsl", "lsr", "asr"].map((word) => [word, LEVEL.power] as const),
]);

/** 0 for a token that does not stand between operands. */
export function levelOf({ kind, text }: Token): number {
  if (kind !== "infix") return kind === "," ? LEVEL.comma : kind === "::" ? LEVEL.cons : 0;
  switch (text[0]) {
    case "+":
    case "-":
      return LEVEL.add;
    case "*":
      return text[1] === "*" ? LEVEL.power : LEVEL.multiply;
    case "/":
    case "%":
      return LEVEL.multiply;
    case "@":
    case "^":
      return LEVEL.join;
    case "|":
      return text === "||" ? LEVEL.or : LEVEL.compare;
    case "&":
      return text === "&" || text === "&&" ? LEVEL.and : LEVEL.compare;
    default:
      return WORD_OPERATORS.get(text) ?? LEVEL.compare;
  }
}

export function isRightAssociative(level: number): boolean {
  return level === LEVEL.or || level === LEVEL.and || level === LEVEL.join || level === LEVEL.power;
}

/** A value's name as it is written on its own: `x`, `( + )`, `( mod )`. */
export function showName(text: string): string {
  return /^\w/.test(text) && !WORD_OPERATORS.has(text) ? text : `( ${text} )`;
}

/** Literals, names and brackets: what starts both an argument and a parameter. */
export function startsAtom(kind: TokenKind): boolean {
  switch (kind) {
    case "name":
    case "capital":
    case "int":
    case "float":
    case "string":
    case "true":
    case "false":
    case "(":
    case "[":
    case "{":
      return true;
    default:
      return false;
  }
}

export function endsExpression(kind: TokenKind): boolean {
  if (kind === "(" || kind === "[" || kind === "{") return false;
  return startsAtom(kind) || kind === ")" || kind === "]" || kind === "}" || kind === "end";
}

/** 1 for a token that opens a bracket, and -1 for one that closes it. */
export function bracketStep(kind: TokenKind): number {
  if (kind === "(" || kind === "[" || kind === "{" || kind === "begin") return 1;
  return kind === ")" || kind === "]" || kind === "}" || kind === "end" ? -1 : 0;
}
