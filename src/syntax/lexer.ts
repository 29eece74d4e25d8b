import type { Offsets, Problem } from "../diagnostics/problem.ts";
import * as wording from "../diagnostics/syntax-problems.ts";
import { firstBadEscape } from "./literal.ts";
import { markModifiers } from "./modifiers.ts";
import { KEYWORDS, type Lexed, type Token, type TokenKind, WORD_OPERATORS } from "./token.ts";

interface Lexer {
  readonly text: string;
  readonly tokens: Token[];
  readonly problems: Map<number, Problem<Offsets>>;
  readonly comments: Offsets[];
  readonly above: Map<number, Offsets[]>;
  /** Where the line starts, until it has a token; then -1. */
  lineStart: number;
  /** The first string that runs over several lines. */
  longString: Offsets | null;
}

const WORDS: ReadonlyMap<string, TokenKind> = new Map([
  ...KEYWORDS.map((word) => [word, word] as const),
  ...[...WORD_OPERATORS.keys()].map((word) => [word, "infix"] as const),
]);

const OTHER = 0;
const LOWER = 1;
const UPPER = 2;
const DIGIT = 3;
const PRIME = 4;
const SYMBOL = 5;
const SPACE = 6;

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const tests = [/[a-z_]/, /[A-Z]/, /\d/, /'/, /[!$%&*+\-./:<=>?@^|~]/, /[ \t\r\f]/];
  return tests.findIndex((test) => test.test(String.fromCharCode(code))) + 1;
});

function classAt(text: string, at: number): number {
  const code = at < text.length ? text.charCodeAt(at) : 0;
  return code < 128 ? (CLASSES[code] ?? OTHER) : OTHER;
}

function wordEnd(text: string, from: number): number {
  let at = from;
  for (let found = classAt(text, at); found >= LOWER && found <= PRIME; found = classAt(text, at)) at++;
  return at;
}

/** The end of what a sticky expression matches at `at`, or -1. */
function matchEnd(expression: RegExp, text: string, at: number): number {
  expression.lastIndex = at;
  return expression.test(text) ? expression.lastIndex : -1;
}

/** Each scanner gives the offset at which to go on. */
function emit(lexer: Lexer, kind: TokenKind, start: number, end: number, text = lexer.text.slice(start, end)): number {
  lexer.tokens.push({ kind, text, start, end, indent: lexer.lineStart < 0 ? -1 : start - lexer.lineStart });
  lexer.lineStart = -1;
  return end;
}

function refuse(lexer: Lexer, start: number, end: number, problem: Problem<Offsets>): number {
  lexer.problems.set(lexer.tokens.length, problem);
  return emit(lexer, "bad", start, end);
}

const FLOAT = /-?\d[\d_]*(?:\.[\d_]*(?:[eE][+-]?\d[\d_]*)?|[eE][+-]?\d[\d_]*)/y;
const INTEGER = /0[xX]_*[\da-fA-F][\da-fA-F_]*|0[oO]_*[0-7][0-7_]*|0[bB]_*[01][01_]*|\d[\d_]*/y;

function scanNumber(lexer: Lexer, start: number): number {
  const { text } = lexer;
  const float = matchEnd(FLOAT, text, start);
  const end = float < 0 ? matchEnd(INTEGER, text, start) : float;
  const further = wordEnd(text, end);
  if (further === end || WORDS.has(text.slice(end, further)))
    return emit(lexer, float < 0 ? "int" : "float", start, end);
  return refuse(lexer, start, further, wording.badNumber({ start, end: further }, text.slice(start, further)));
}

function scanSymbol(lexer: Lexer, start: number): number {
  const { text } = lexer;
  const first = text[start];
  if (first === ".") return emit(lexer, ".", start, start + 1);
  if (first === ":") {
    const kind = text[start + 1] === ":" ? "::" : text[start + 1] === "=" ? "infix" : ":";
    return emit(lexer, kind, start, start + (kind === ":" ? 1 : 2));
  }
  if (first === "-" && classAt(text, start + 1) === DIGIT && matchEnd(FLOAT, text, start) >= 0)
    return scanNumber(lexer, start);
  let end = start + 1;
  while (classAt(text, end) === SYMBOL) end++;
  const symbol = text.slice(start, end);
  if (symbol === "|" || symbol === "->") return emit(lexer, symbol === "|" ? "|" : "->", start, end, symbol);
  const isPrefix = (first === "!" && symbol !== "!=") || first === "~" || first === "?";
  return emit(lexer, isPrefix ? "prefix" : "infix", start, end, symbol);
}

function scanString(lexer: Lexer, start: number): number {
  const { text } = lexer;
  let hasEscape = false;
  let isLong = false;
  let at = start + 1;
  for (; at < text.length && text[at] !== '"'; at++) {
    if (text[at] === "\n") isLong = true;
    if (text[at] !== "\\") continue;
    hasEscape = true;
    at++;
  }
  const opening = { start, end: start + 1 };
  if (at >= text.length) return refuse(lexer, start, text.length, wording.unclosedString(opening, lexer.longString));
  if (isLong) lexer.longString ??= opening;
  const bad = hasEscape ? firstBadEscape(text.slice(start, at)) : null;
  if (!bad) return emit(lexer, "string", start, at + 1);
  const place = { start: start + bad.index, end: start + bad.index + bad.text.length };
  return refuse(lexer, start, at + 1, wording.badEscape(place, bad.text));
}

const COMMENT_MARK = /\(\*|\*\)/g;

function scanComment(lexer: Lexer, start: number): number {
  const { text, above, tokens } = lexer;
  let end = start + 2;
  for (let depth = 1; depth > 0 && end >= 0; ) {
    end = matchEnd(COMMENT_MARK, text, end);
    depth += text[end - 1] === "*" ? 1 : -1;
  }
  if (end < 0) {
    const isOperator = /^[*.]*\)/.test(text.slice(start + 2, start + 5));
    return refuse(lexer, start, text.length, wording.unclosedComment({ start, end: start + 2 }, isOperator));
  }
  const comment = { start, end };
  lexer.comments.push(comment);
  // A comment after code on its line is about that code.
  if (lexer.lineStart < 0) return end;
  const earlier = above.get(tokens.length);
  if (earlier) earlier.push(comment);
  else above.set(tokens.length, [comment]);
  return end;
}

const CHARACTER = /'(?:\\[^\n][\da-fA-F]{0,2}|[^\\\n])'/uy;
const SINGLE_QUOTED = /'[^'\n]{0,200}'/y;

function scanPrime(lexer: Lexer, start: number): number {
  const { text } = lexer;
  const next = classAt(text, start + 1);
  let end = matchEnd(CHARACTER, text, start);
  if (end < 0 && (next === LOWER || next === UPPER)) return emit(lexer, "type-variable", start, wordEnd(text, start));
  if (end < 0) end = matchEnd(SINGLE_QUOTED, text, start);
  return end < 0 ? scanStray(lexer, start) : refuse(lexer, start, end, wording.characterLiteral({ start, end }));
}

/** One error for a line: what follows a stray character, such as the text between curly quotes, is not code. */
function scanStray(lexer: Lexer, start: number): number {
  const { text } = lexer;
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  const at = { start, end: start + character.length };
  const lineEnd = text.indexOf("\n", start);
  const line = text.slice(at.end, lineEnd < 0 ? text.length : lineEnd);
  const opening = line.search(/"|\(\*|;;/);
  return refuse(lexer, start, at.end + (opening < 0 ? line.length : opening), wording.badCharacter(at, character));
}

function scanPunctuation(lexer: Lexer, start: number): number {
  const { text } = lexer;
  const character = text[start];
  switch (character) {
    case "(":
      return text[start + 1] === "*" ? scanComment(lexer, start) : emit(lexer, "(", start, start + 1, "(");
    case ")":
    case "[":
    case "]":
    case "{":
    case "}":
    case ",":
    case "#":
      return emit(lexer, character, start, start + 1, character);
    case ";":
      return text[start + 1] === ";" ? emit(lexer, ";;", start, start + 2) : emit(lexer, ";", start, start + 1, ";");
    case '"':
      return scanString(lexer, start);
    default:
      return scanStray(lexer, start);
  }
}

function scanToken(lexer: Lexer, start: number, found: number): number {
  switch (found) {
    case LOWER: {
      const end = wordEnd(lexer.text, start + 1);
      const word = lexer.text.slice(start, end);
      return emit(lexer, WORDS.get(word) ?? "name", start, end, word);
    }
    case UPPER:
      return emit(lexer, "capital", start, wordEnd(lexer.text, start + 1));
    case DIGIT:
      return scanNumber(lexer, start);
    case PRIME:
      return scanPrime(lexer, start);
    case SYMBOL:
      return scanSymbol(lexer, start);
    default:
      return scanPunctuation(lexer, start);
  }
}

/** The tokens that start from `from` and before `until`. `from` is 0 or the end of a token. */
export function lex(text: string, from = 0, until = text.length): Lexed {
  const lineStart = from === 0 ? 0 : -1;
  const lexer: Lexer = {
    text,
    tokens: [],
    problems: new Map(),
    comments: [],
    above: new Map(),
    lineStart,
    longString: null,
  };
  let isBlank = false;
  for (let at = from; at < until; ) {
    const found = classAt(text, at);
    if (found === SPACE) at++;
    else if (text[at] === "\n") {
      if (isBlank) lexer.above.delete(lexer.tokens.length);
      isBlank = true;
      lexer.lineStart = ++at;
    } else {
      isBlank = false;
      at = scanToken(lexer, at, found);
    }
  }
  emit(lexer, "eof", until, until);
  markModifiers(lexer.tokens);
  return lexer;
}
