// A dot plot of the slowdown factors on a logarithmic axis, as SVG that stands alone.
import { escapeHtml } from "../html.ts";
import { type Column, type Section, sectionsOf } from "./factors.ts";
import type { Report, Result } from "./report.ts";
import { showFactor, titleOf } from "./tables.ts";

const WIDTH = 860;
const LEFT = 250;
const RIGHT = 790;
const ROW = 24;
const COLOURS = { ours: "#0b62c4", rival: "#d2600a", other: "#6e7781" } as const;
const TICKS = [0.001, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000];

type Scale = (factor: number) => number;

function label(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y + 4}"${attributes && ` ${attributes}`}>${escapeHtml(content)}</text>`;
}

function line(x1: number, y1: number, x2: number, y2: number, colour: string): string {
  return `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="${colour}"/>`;
}

/** Measured figures are solid and published ones hollow. */
function marker({ source, hue }: Column, x: number, y: number, tip: string): string {
  const paint =
    source === "measured" ? `fill="${COLOURS[hue]}"` : `fill="none" stroke="${COLOURS[hue]}" stroke-width="1.5"`;
  const title = `<title>${escapeHtml(tip)}</title>`;
  if (hue === "ours") return `<circle cx="${x}" cy="${y}" r="5" ${paint}>${title}</circle>`;
  const outline = hue === "rival" ? `M${x} ${y - 6}l6 6l-6 6l-6 -6z` : `M${x - 4} ${y - 4}h8v8h-8z`;
  return `<path d="${outline}" ${paint}>${title}</path>`;
}

function row(result: Result, columns: readonly Column[], scale: Scale, y: number): readonly string[] {
  // Ours come last, on top.
  const marks = columns
    .toSorted((a, b) => Number(a.hue === "ours") - Number(b.hue === "ours"))
    .flatMap((column) => {
      const factor = column.factor(result);
      if (factor === null) return [];
      const { value, spread } = factor;
      const mark = marker(column, scale(value), y, `${column.label}: ${showFactor(value)}`);
      if (spread === null) return [mark];
      const whisker = line(scale(value / (1 + spread)), y, scale(value * (1 + spread)), y, COLOURS[column.hue]);
      const figure = label(WIDTH - 12, y, `${showFactor(value)}×`, `text-anchor="end" fill="${COLOURS.ours}"`);
      return column.hue === "ours" ? [whisker, mark, figure] : [whisker, mark];
    });
  return [line(LEFT, y, RIGHT, y, "#eef0f2"), label(LEFT - 14, y, result.title, 'text-anchor="end"'), ...marks];
}

function legend(columns: readonly Column[], y: number): readonly string[] {
  let x = 18;
  return columns.flatMap((column) => {
    const entry = [marker(column, x, y, column.label), label(x + 11, y, column.label)];
    x += 36 + column.label.length * 7;
    return entry;
  });
}

function panel({ title, results, columns }: Section, ticks: readonly number[], scale: Scale, top: number): string[] {
  const first = top + 2.25 * ROW;
  const bottom = first + (results.length - 0.5) * ROW;
  return [
    label(12, top, title, 'font-weight="600" font-size="14"'),
    ...legend(columns, top + ROW),
    ...ticks.flatMap((tick) => [
      line(scale(tick), first - ROW / 2, scale(tick), bottom, tick === 1 ? "#59636e" : "#dfe3e8"),
      label(scale(tick), bottom + 11, `${tick}×`, 'text-anchor="middle" fill="#59636e" font-size="12"'),
    ]),
    ...results.flatMap((result, index) => row(result, columns, scale, first + index * ROW)),
  ];
}

export function chartOf(report: Report): string {
  const sections = sectionsOf(report);
  const values = sections.flatMap(({ results, columns }) =>
    results.flatMap((result) => columns.flatMap(({ factor }) => factor(result)?.value ?? [])),
  );
  const low = Math.min(0.6, ...values) / 1.25;
  const high = Math.max(2, ...values) * 1.25;
  const scale: Scale = (factor) => {
    const share = Math.max(0, Math.min(1, Math.log(factor / low) / Math.log(high / low)));
    return Math.round(10 * (LEFT + (RIGHT - LEFT) * share)) / 10;
  };
  const ticks = TICKS.filter((tick) => low <= tick && tick <= high);
  let top = ROW;
  const parts = sections.flatMap((section) => {
    const drawn = panel(section, ticks, scale, top);
    top += (section.results.length + 4) * ROW;
    return drawn;
  });
  const height = top - ROW / 2;
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="13" fill="#1f2328">
<title>${escapeHtml(titleOf(report))}</title>
<rect width="100%" height="100%" fill="#fff"/>
${parts.join("\n")}
</svg>
`;
}
