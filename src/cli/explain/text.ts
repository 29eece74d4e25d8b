import type { Position } from "../../diagnostics/span.ts";
import type { Explanation } from "../../driver/explanation.ts";
import type { Change, Picture, Stage } from "../../simplify/history.ts";

export function showPosition({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}

export function title({ names }: Explanation): string {
  return names.map(({ text }) => text).join(", ") || "expression";
}

export function stageTitle({ phase, sort }: Stage): string {
  return sort ? `${phase}, on ${sort === "types" ? "types" : "dirt"}` : phase;
}

export function showChange({ node, other, image }: Change): string {
  return image ? `${node} ↦ ${image}` : `drop ${node} ≤ ${other}`;
}

const OUTCOMES = { removed: "compiled away", exception: "became an exception handler", stayed: "stayed" } as const;

export function showHandler({ outcome, reason }: Explanation["handlers"][number]): string {
  return `${OUTCOMES[outcome]}: ${reason}`;
}

function showPicture({ nodes, edges }: Picture): string {
  const polarities = new Map(nodes.map(({ name, polarity }) => [name, name + polarity]));
  const touched = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const parts = [
    ...edges.map(({ from, to, operations }) => {
      const listed = operations.length > 0 ? `{${operations.join(", ")}} ∪ ` : "";
      return `${polarities.get(from)} ≤ ${listed}${polarities.get(to)}`;
    }),
    ...nodes.flatMap(({ name, polarity, contains }) => {
      if (contains.length > 0) return `{${contains.join(", ")}} ≤ ${name}${polarity}`;
      return touched.has(name) ? [] : name + polarity;
    }),
  ];
  return parts.join(", ") || "empty";
}

function showStage(stage: Stage): string[] {
  return [
    `  ${stageTitle(stage)}: ${stage.rule}`,
    ...(stage.changes.length > 0 ? [`    fired:      ${stage.changes.map(showChange).join(", ")}`] : []),
    ...stage.types.map((type) => `    type:       ${type}`),
    ...(stage.sort === "dirts" ? [] : [`    type graph: ${showPicture(stage.pictures.types)}`]),
    ...(stage.sort === "types" ? [] : [`    dirt graph: ${showPicture(stage.pictures.dirts)}`]),
  ];
}

export function explanationText(explanation: Explanation): string {
  return [
    `${title(explanation)} (${showPosition(explanation.at)})`,
    ...explanation.stages.flatMap(showStage),
    ...explanation.names.map(({ text, scheme }) => `  ${text} : ${scheme}`),
    ...explanation.handlers.map((handler) => `  handler at ${showPosition(handler.at)} ${showHandler(handler)}`),
  ].join("\n");
}
