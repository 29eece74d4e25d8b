// One definition's constraint graphs, a phase at a time.
import "../../../src/cli/explain/drawing.css";
import { element, plural } from "../dom.ts";
import type { Phase, View } from "../protocol.ts";

type Graphs = Extract<View, { kind: "graphs" }>;

function figure(caption: string, svg: string): HTMLElement {
  return element("figure", {}, [element("figcaption", {}, [caption]), element("div", { innerHTML: svg })]);
}

function details({ rule, changes, types, drawings }: Phase): HTMLElement[] {
  return [
    element("p", {}, [rule]),
    element("p", { className: "faint" }, [changes.join(", ")]),
    element("pre", {}, [types.join("\n")]),
    element("div", { className: "figures" }, [
      figure("Type graph", drawings.types),
      figure("Dirt graph", drawings.dirts),
    ]),
  ];
}

/** Keeps its controls, and so the focus and the phase, while the graphs change. */
export function graphsViewer(choose: (definition: number) => void): (graphs: Graphs) => HTMLElement {
  const definitions = element("select", { ariaLabel: "Definition", onchange: () => choose(definitions.selectedIndex) });
  const steps = element("fieldset", { className: "phases" });
  const body = element("div");
  const legend = element("p", { className: "faint" });
  const arrowhead = element("div");
  const root = element("div", { className: "padded" }, [definitions, steps, body, legend, arrowhead]);
  let position = 0;

  return (graphs) => {
    const { titles, chosen, phases } = graphs;
    if (titles.length === 0) return element("p", { className: "padded faint" }, ["The program defines no values."]);
    const show = (index: number): void => {
      position = index;
      body.replaceChildren(...phases.slice(index, index + 1).flatMap(details));
    };
    const current = Math.min(position, phases.length - 1);
    const buttons = phases.map(({ title, coercions }, index) =>
      element("label", { title: `${plural(coercions, "coercion")} left` }, [
        element("input", { type: "radio", name: "phase", checked: index === current, onchange: () => show(index) }),
        `${title} `,
        element("b", {}, [String(coercions)]),
      ]),
    );
    definitions.replaceChildren(
      ...titles.map((title, index) => element("option", { selected: index === chosen }, [title])),
    );
    steps.replaceChildren(element("legend", { className: "faint" }, ["Coercions left after each phase"]), ...buttons);
    legend.textContent = graphs.legend;
    arrowhead.innerHTML = graphs.arrowhead;
    show(current);
    return root;
  };
}
