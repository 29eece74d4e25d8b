// One self-contained page: no script, and nothing to fetch.

import type { Explanation } from "../../driver/explanation.ts";
import { escapeHtml } from "../../html.ts";
import type { Sort } from "../../infer/polarity.ts";
import type { Stage } from "../../simplify/history.ts";
import drawingStyle from "./drawing.css?raw";
import { ARROWHEAD, drawPicture, LEGEND } from "./drawing.ts";
import style from "./page.css?raw";
import { showChange, showHandler, showPosition, stageTitle, title } from "./text.ts";

function graphRow(stages: readonly Stage[], sort: Sort): string {
  const own = stages.filter((stage) => stage.sort === null || stage.sort === sort);
  const figures = own.map((stage, index) => {
    const fired = stage.changes.map((change) => `<span>${escapeHtml(showChange(change))}</span>`).join(", ");
    return (
      `<figure><figcaption><b>${index + 1}. ${escapeHtml(stage.phase)}</b> ${escapeHtml(stage.rule)}</figcaption>` +
      drawPicture(stage.pictures[sort], own[index + 1]?.changes ?? []) +
      `<p class="fired">${fired}</p></figure>`
    );
  });
  return `<h3>${sort === "types" ? "Type" : "Dirt"} graph</h3><div class="row">${figures.join("")}</div>`;
}

function section(explanation: Explanation, index: number): string {
  const { at, names, stages, handlers } = explanation;
  const types = stages.map(
    (stage) =>
      `<tr><th>${escapeHtml(stageTitle(stage))}</th><td><code>${stage.types.map(escapeHtml).join("<br>")}</code></td></tr>`,
  );
  const fates = handlers.map(
    (handler) => `<li><code>${escapeHtml(showPosition(handler.at))}</code> ${escapeHtml(showHandler(handler))}</li>`,
  );
  return [
    `<section id="d${index}"><h2>${escapeHtml(title(explanation))} <small>${escapeHtml(showPosition(at))}</small></h2>`,
    ...names.map(({ text, scheme }) => `<pre>${escapeHtml(`${text} : ${scheme}`)}</pre>`),
    graphRow(stages, "types"),
    graphRow(stages, "dirts"),
    `<h3>The type after each phase</h3><table>${types.join("")}</table>`,
    fates.length > 0 ? `<h3>Handlers</h3><ul>${fates.join("")}</ul>` : "",
    "</section>",
  ].join("\n");
}

export function explanationPage(file: string, explanations: readonly Explanation[]): string {
  const links = explanations.map((each, index) => `<a href="#d${index}">${escapeHtml(title(each))}</a>`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Coercions in ${escapeHtml(file)}</title>
<style>${style}${drawingStyle}</style>
${ARROWHEAD}
<h1>Coercions in ${escapeHtml(file)}</h1>
<p>${LEGEND}</p>
${links.length > 1 ? `<nav>${links.join(" ")}</nav>` : ""}
${explanations.map(section).join("\n")}
</html>
`;
}
