import { javascriptLanguage } from "@codemirror/lang-javascript";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { oCaml } from "@codemirror/legacy-modes/mode/mllike";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Language } from "../protocol.ts";

const ML = StreamLanguage.define(oCaml);
const MODES: Readonly<Record<Language, Extension>> = { core: ML, js: javascriptLanguage, ocaml: ML };

/** One viewer shows all generated code, so that it keeps its place when a switch changes the text. */
export function codeViewer(): (language: Language, text: string) => HTMLElement {
  const view = new EditorView();
  let shown: Language | null = null;
  return (language, text) => {
    if (language === shown) view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
    else {
      const extensions = [
        MODES[language],
        syntaxHighlighting(classHighlighter),
        lineNumbers(),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ "aria-label": "Generated code", inputmode: "none" }),
      ];
      view.setState(EditorState.create({ doc: text, extensions }));
    }
    shown = language;
    return view.dom;
  };
}
