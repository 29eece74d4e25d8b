// How Eff's names are spelt in OCaml. docs/ocaml.md states the same rules for callers.
import { isMadeUp, type Name } from "../../ir/name.ts";

const KEYWORDS = new Set(
  `and as asr assert begin class constraint do done downto effect else end exception external false for fun function
  functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod module mutable new nonrec
  object of open or private rec sig struct then to true try type val virtual when while with`.split(/\s+/),
);

const INFIX_WORDS = new Set(["mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"]);

/** The words that generated code uses unqualified. It also relies on operators, which no internal name is. */
export const RELIED_ON: readonly string[] = ["not", "ref", "fst", "snd"];

const SYMBOLS: Readonly<Record<string, string>> = {
  "!": "bang",
  $: "dollar",
  "%": "percent",
  "&": "amp",
  "*": "star",
  "+": "plus",
  "-": "minus",
  ".": "dot",
  "/": "slash",
  ":": "colon",
  "<": "less",
  "=": "equal",
  ">": "greater",
  "?": "query",
  "@": "at",
  "^": "caret",
  "|": "bar",
  "~": "tilde",
};

/** What OCaml lets a program define between brackets. */
const OCAML_OPERATOR = /^(?:[!$%&*+\-/<=>@^|].*|[?~].+|:=)$/;
const PUNCTUATION = new Set(["->", "<-", "|"]);

/** Marks the names of the types and constructors that hold a long variant's later constructors. */
export const OVERFLOW = "'more";

function isOperator(text: string): boolean {
  return !/^\w/.test(text);
}

/**
 * A word that is taken gets one more `_`. So does that word with any number of them, and thus no two names meet.
 * The rule serves values, types, fields and constructors.
 */
export function identifier(text: string): string {
  const stem = text.replace(/_+$/, "");
  return KEYWORDS.has(stem) || /'more\d+$/.test(stem) ? `${text}_` : text;
}

function word(text: string): string {
  return isOperator(text) ? Array.from(text, (symbol) => SYMBOLS[symbol] ?? "op").join("_") : identifier(text);
}

/** What callers write; null for an operator that OCaml cannot define, which goes by its `stem` instead. */
export function publicName(text: string): string | null {
  if (INFIX_WORDS.has(text)) return `( ${text} )`;
  if (!isOperator(text)) return identifier(text);
  return OCAML_OPERATOR.test(text) && !PUNCTUATION.has(text) ? `( ${text} )` : null;
}

/** A global is called this, or this with a quote and a word or number after it, which no local variable has. */
export function stem(name: Name): string {
  return isMadeUp(name) ? "top" : word(name.text);
}

export function localStem(text: string): string {
  return word(text)
    .replace(/'(?=\w)/g, "_")
    .replace(/^(?![a-z]|_\w)/, "v");
}

export function operationName(name: Name): string {
  return identifier(name.text.charAt(0).toLowerCase() + name.text.slice(1));
}
