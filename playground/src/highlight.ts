// Colours Eff with the compiler's own lexer, in the classes that CodeMirror gives to other languages.
import { EditorState, type Extension } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { lex } from "../../src/syntax/lexer.ts";
import { isModifier } from "../../src/syntax/modifiers.ts";
import { KEYWORDS, type Token, type TokenKind } from "../../src/syntax/token.ts";
import { element } from "./dom.ts";

interface Colored {
  readonly start: number;
  readonly end: number;
  readonly className: string;
}

const CLASSES: ReadonlyMap<TokenKind, string> = new Map([
  ...KEYWORDS.filter((word) => word !== "_").map((word) => [word, "keyword"] as const),
  ["true", "bool"],
  ["false", "bool"],
  ["#", "keyword"],
  ["capital", "typeName"],
  ["type-variable", "typeName"],
  ["int", "number"],
  ["float", "number"],
  ["string", "string"],
]);

function classOf({ kind }: Token, before: Token | undefined): string | undefined {
  return isModifier(kind) || before?.kind === "#" ? "keyword" : CLASSES.get(kind);
}

function colors(text: string): Colored[] {
  const { tokens, comments } = lex(text);
  const words = tokens.flatMap((token, index) => {
    const name = classOf(token, tokens[index - 1]);
    return name && token.end > token.start ? { start: token.start, end: token.end, className: `tok-${name}` } : [];
  });
  return [...words, ...comments.map((each) => ({ ...each, className: "tok-comment" }))].sort(
    (a, b) => a.start - b.start,
  );
}

function decorations({ doc }: EditorState): DecorationSet {
  const marks = colors(doc.toString());
  return Decoration.set(
    marks.map(({ start, end, className }) => Decoration.mark({ class: className }).range(start, end)),
  );
}

export const eff: Extension = [
  EditorView.decorations.compute(["doc"], decorations),
  EditorState.languageData.of(() => [
    { commentTokens: { block: { open: "(*", close: "*)" } }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
  ]),
];

/** For a signature outside the editor. */
export function highlighted(text: string): HTMLElement {
  const code = element("code");
  let done = 0;
  for (const { start, end, className } of colors(text)) {
    code.append(text.slice(done, start), element("span", { className }, [text.slice(start, end)]));
    done = end;
  }
  code.append(text.slice(done));
  return code;
}
