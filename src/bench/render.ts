import { escapeHtml } from "../html.ts";
import { chartOf } from "./chart.ts";
import { sectionsOf } from "./factors.ts";
import { goalsOf } from "./goals.ts";
import type { Report } from "./report.ts";
import { pageOf, type Table } from "./tables.ts";

function textTable({ title, headings, rows }: Table): string {
  const lines = [headings, ...rows];
  const widths = headings.map((_, column) => Math.max(...lines.map((cells) => cells[column]?.length ?? 0)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0);
  return [title, ...lines.map((cells) => `  ${cells.map(pad).join("   ")}`.trimEnd())].join("\n");
}

export function renderText(report: Report): string {
  const { title, tables, facts } = pageOf(report);
  return `${[title, ...tables.map(textTable), facts.join("\n")].join("\n\n")}\n`;
}

function escapeMarkdown(text: string): string {
  return text.replace(/[\\|*_<[]/g, "\\$&");
}

function markdownTable({ title, headings, rows }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(escapeMarkdown).join(" | ")} |`;
  const rule = line(headings.map((_, column) => (column === 0 ? "---" : "---:")));
  return [`**${title}**`, "", line(headings), rule, ...rows.map(line)].join("\n");
}

/** Has no heading, so that it fits at any level of a page. */
export function renderMarkdown(report: Report): string {
  const { tables, facts } = pageOf(report);
  const list = facts.map((fact) => `- ${escapeMarkdown(fact)}`).join("\n");
  return `${[...tables.map(markdownTable), list].join("\n\n")}\n`;
}

function htmlTable({ title, headings, rows }: Table): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeHtml(cell)}</${tag}>`).join("")}</tr>`;
  const lines = [line("th", headings), ...rows.map((cells) => line("td", cells))];
  return `<h2>${escapeHtml(title)}</h2>\n<div class="scroll"><table>\n${lines.join("\n")}\n</table></div>`;
}

const STYLE = `body { font: 15px/1.45 system-ui, sans-serif; color: #1f2328; background: #fff; max-width: 860px; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.05rem; margin-top: 2rem; }
svg { max-width: 100%; height: auto; } ul { padding: 0; list-style: none; color: #59636e; font-size: 13px; }
.scroll { overflow-x: auto; } table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 12px; text-align: right; white-space: nowrap; border-bottom: 1px solid #e4e7eb; }
th:first-child, td:first-child { text-align: left; padding-left: 0; }`;

export function renderHtml(report: Report): string {
  const { title, tables, facts } = pageOf(report);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>
${STYLE}
</style>
<h1>${escapeHtml(title)}</h1>
<ul>${facts.map((fact) => `<li>${escapeHtml(fact)}</li>`).join("\n")}</ul>
${chartOf(report)}${tables.map(htmlTable).join("\n")}
</html>
`;
}

/** Adds the factors and goals, which `--from` works out afresh, so that other tools need not. */
export function renderJson(report: Report): string {
  const sections = sectionsOf(report);
  const results = report.results.map((result) => {
    const columns = sections.flatMap((section) => (section.results.includes(result) ? section.columns : []));
    const factors = columns.flatMap(({ source, label, factor }) =>
      source === "measured" && factor(result) ? [[label, factor(result)]] : [],
    );
    return { ...result, factors: Object.fromEntries(factors) };
  });
  // One line a result keeps a saved run short.
  const head = JSON.stringify({ ...report, results: undefined, goals: goalsOf(report) }, null, 2).slice(0, -2);
  return `${head},\n  "results": [\n${results.map((result) => `    ${JSON.stringify(result)}`).join(",\n")}\n  ]\n}\n`;
}
