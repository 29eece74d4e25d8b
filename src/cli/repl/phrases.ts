// Gathers lines of input into phrases, which end at a `;;` outside strings and comments.
import { lex } from "../../syntax/lexer.ts";

export interface Phrase {
  readonly text: string;
  /** The line of the input on which it starts, from 1. */
  readonly line: number;
}

export interface PhraseReader {
  /** Gives the phrases that this line completes. */
  add(line: string): Phrase[];
  /** Gives what has been begun, if anything, and forgets it. */
  take(): Phrase[];
  isBegun(): boolean;
}

export function phraseReader(): PhraseReader {
  let pending = "";
  let line = 1;

  function cut(length: number): Phrase {
    const phrase = { text: pending.slice(0, length), line };
    line += phrase.text.split("\n").length - 1;
    pending = pending.slice(length);
    return phrase;
  }

  const isBegun = (): boolean => lex(pending).tokens.length > 1;

  return {
    add(text) {
      pending += `${text}\n`;
      const ends = text.includes(";;") ? lex(pending).tokens.filter(({ kind }) => kind === ";;") : [];
      return ends.map(({ end }, index) => cut(end - (ends[index - 1]?.end ?? 0)));
    },
    take() {
      const hasTokens = isBegun();
      const rest = cut(pending.length);
      return hasTokens ? [rest] : [];
    },
    isBegun,
  };
}

/** The phrases are kept in several modules, between which nothing may be hidden. */
export function withoutVisibility(text: string): string {
  const words = lex(text).tokens.filter(({ kind }) => kind === "private" || kind === "opaque");
  return words.reduce((rest, { start, end }) => rest.slice(0, start) + " ".repeat(end - start) + rest.slice(end), text);
}
