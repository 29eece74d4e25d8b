// The source's editor. Tab is left to the browser, so that the keyboard can always move on.
import { autocompletion, type CompletionSource, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { forceLinting, type LintSource, linter, lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Transaction } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, lineNumbers, type Tooltip } from "@codemirror/view";
import type { Channel } from "./channel.ts";
import { element } from "./dom.ts";
import { eff, highlighted } from "./highlight.ts";
import type { Draft } from "./protocol.ts";

interface Surroundings {
  readonly parent: HTMLElement;
  /** Shows what hovering would, for those who have no mouse. */
  readonly atCursor: HTMLElement;
  readonly compiler: Channel;
  draft(): Draft;
  edited(): void;
}

export interface Editor {
  text(): string;
  /** Can be undone. */
  replace(text: string): void;
}

const LINT_DELAY_MS = 150;

export function createEditor({ parent, atCursor, compiler, draft, edited }: Surroundings): Editor {
  const lint: LintSource = async ({ state }) => {
    const found = (await compiler.ask(draft(), { kind: "diagnostics" })) ?? [];
    return found.map(({ start, end, severity, code, message, hint }) => ({
      from: Math.min(start, state.doc.length),
      to: Math.min(end, state.doc.length),
      severity,
      source: code,
      message: hint ? `${message}\n${hint}` : message,
    }));
  };

  const complete: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[a-z_][\w']+|[A-Z][\w']*\.?/)) return null;
    const found = await compiler.ask(draft(), { kind: "completions", offset: context.pos });
    if (!found) return null;
    const options = found.items.map(({ label, detail, comment }) => ({
      label,
      detail: detail ?? "",
      info: comment ?? "",
    }));
    return { from: found.start, options, validFor: /^[\w']*$/ };
  };

  async function tooltip(_view: EditorView, offset: number): Promise<Tooltip | null> {
    const found = await compiler.ask(draft(), { kind: "hover", offset });
    if (!found) return null;
    const comment = found.comment === null ? [] : [element("p", {}, [found.comment])];
    const dom = element("div", { className: "hover" }, [highlighted(found.signature), ...comment]);
    return { pos: found.start, end: found.end, above: true, create: () => ({ dom }) };
  }

  let pause: ReturnType<typeof setTimeout> | undefined;
  async function describeCursor(): Promise<void> {
    const found = await compiler.ask(draft(), { kind: "hover", offset: view.state.selection.main.head });
    if (found !== undefined) atCursor.replaceChildren(highlighted(found?.signature ?? ""));
  }

  const view = new EditorView({
    parent,
    extensions: [
      eff,
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      closeBrackets(),
      indentUnit.of("  "),
      linter(lint, { delay: LINT_DELAY_MS }),
      hoverTooltip(tooltip),
      autocompletion({ override: [complete], icons: false }),
      // The page takes Ctrl+Enter, to run the program.
      keymap.of([{ key: "Mod-Enter", run: () => true }]),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Eff source" }),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged) edited();
        if (!docChanged && !selectionSet) return;
        clearTimeout(pause);
        pause = setTimeout(describeCursor, LINT_DELAY_MS);
      }),
    ],
  });

  return {
    text: () => view.state.doc.toString(),
    replace(text) {
      const { length } = view.state.doc;
      // The first text is not an edit to undo.
      const annotations = length === 0 ? [Transaction.addToHistory.of(false)] : [isolateHistory.of("full")];
      view.dispatch({ changes: { from: 0, to: length, insert: text }, annotations });
      forceLinting(view);
    },
  };
}
