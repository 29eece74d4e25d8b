// The tabs beside the source. Only the one on show is computed.
import type { Channel } from "./channel.ts";
import { byId, element, plural } from "./dom.ts";
import type { Draft, View } from "./protocol.ts";
import { createTabs } from "./tabs.ts";
import { codeViewer } from "./views/code.ts";
import { graphsViewer } from "./views/graphs.ts";
import { typesList } from "./views/types.ts";

const TABS = ["Output", "Types", "Graphs", "CoreEff", "JavaScript", "OCaml"] as const;
type Tab = (typeof TABS)[number];

interface Results {
  refresh(): void;
  select(tab: Tab): void;
}

export function createResults(compiler: Channel, draft: () => Draft): Results {
  const container = byId("view", HTMLElement);
  let tab: Tab = "Output";
  let definition = 0;
  const showCode = codeViewer();
  const showGraphs = graphsViewer((chosen) => {
    definition = chosen;
    void refreshView();
  });

  async function viewOf(wanted: Tab): Promise<View | undefined> {
    switch (wanted) {
      case "Output":
        return undefined;
      case "Types":
        return compiler.ask(draft(), { kind: "types" });
      case "Graphs":
        return compiler.ask(draft(), { kind: "graphs", definition });
      case "CoreEff":
        return compiler.ask(draft(), { kind: "code", language: "core" });
      case "JavaScript":
        return compiler.ask(draft(), { kind: "code", language: "js" });
      case "OCaml":
        return compiler.ask(draft(), { kind: "code", language: "ocaml" });
    }
  }

  function render(view: View): HTMLElement {
    switch (view.kind) {
      case "errors":
        return element("pre", { className: "padded error" }, [view.text]);
      case "types":
        return typesList(view.definitions);
      case "graphs":
        return showGraphs(view);
      case "code":
        return showCode(view.language, view.text);
    }
  }

  async function refreshView(): Promise<void> {
    const wanted = tab;
    const view = await viewOf(wanted);
    if (!view || wanted !== tab) return;
    const shown = render(view);
    if (container.firstChild !== shown) container.replaceChildren(shown);
  }

  async function refreshCounts(): Promise<void> {
    const counts = await compiler.ask(draft(), { kind: "counts" });
    if (counts === undefined) return;
    byId("counts", HTMLElement).textContent = counts
      ? `${plural(counts.coercions, "coercion parameter")} in the types, ${plural(counts.binds, "monadic bind")} in the OCaml`
      : "The program has errors.";
  }

  const select = createTabs(byId("tabs", HTMLElement), byId("panel", HTMLElement), TABS, (chosen) => {
    if (chosen !== tab) container.replaceChildren();
    tab = chosen;
    byId("running", HTMLElement).hidden = tab !== "Output";
    container.hidden = tab === "Output";
    void refreshView();
  });
  select(tab);
  return { select, refresh: () => void Promise.all([refreshView(), refreshCounts()]) };
}
