// A constraint graph as the paper draws it: circles with polarities, lower bounds below, doomed edges dotted.
import dagre from "@dagrejs/dagre";
import { escapeHtml } from "../../html.ts";
import type { Change, Picture } from "../../simplify/history.ts";

const RADIUS = 19;
const LETTER_WIDTH = 7;
/** Laying out more takes long, and no one could read it. */
const MOST_EDGES = 400;

/** A page of drawings holds this once. */
export const ARROWHEAD =
  `<svg width="0" height="0" aria-hidden="true"><marker id="head" viewBox="0 0 10 10" refX="9" refY="5" ` +
  `markerWidth="7" markerHeight="7" orient="auto"><polygon points="0,0 10,5 0,10 3,5"/></marker></svg>`;

export const LEGEND =
  "An arrow from α to β is a coercion α ≤ β. A parameter is marked + where the type gives it, − where the type " +
  "takes it, and ± where it does both. What the next phase removes is dotted.";

interface Point {
  readonly x: number;
  readonly y: number;
}

/** The point of the circle around `centre` that faces `towards`. */
function rim(centre: Point, towards: Point): Point {
  const scale = (RADIUS + 1) / (Math.hypot(towards.x - centre.x, towards.y - centre.y) || 1);
  return { x: centre.x + (towards.x - centre.x) * scale, y: centre.y + (towards.y - centre.y) * scale };
}

function coordinates({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

/** A curve from the first point to the last, drawn towards those between. */
function curve(from: Point, between: readonly Point[], to: Point): string {
  const end = rim(to, between.at(-1) ?? from);
  const bends = between.map((point, index) => {
    const next = between[index + 1];
    return `Q${coordinates(point)} ${coordinates(next ? { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 } : end)}`;
  });
  return `M${coordinates(rim(from, between[0] ?? to))}${bends.join("") || `L${coordinates(end)}`}`;
}

function operationSet(operations: readonly string[]): string {
  return operations.length > 0 ? `{${operations.join(", ")}}` : "";
}

/** `coming` is what the next phase does to this graph. */
export function drawPicture({ nodes, edges }: Picture, coming: readonly Change[]): string {
  if (nodes.length === 0) return `<p class="empty">no parameters</p>`;
  if (edges.length > MOST_EDGES)
    return `<p class="empty">${nodes.length} nodes and ${edges.length} edges: too many to draw</p>`;
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: "BT", nodesep: 16, ranksep: 36, marginx: 8, marginy: 8 });
  for (const { name, contains } of nodes) {
    const width = 2 * RADIUS + (contains.length > 0 ? 2 * (operationSet(contains).length + 2) * LETTER_WIDTH : 0);
    graph.setNode(name, { width, height: 2 * RADIUS });
  }
  for (const { from, to, operations } of edges) {
    graph.setEdge(from, to, {
      width: operationSet(operations).length * LETTER_WIDTH,
      height: operations.length > 0 ? 14 : 0,
    });
  }
  dagre.layout(graph);

  const leaving = new Set(coming.filter(({ image }) => image).map(({ node }) => node));
  const dotted = new Set(coming.flatMap(({ node, other }) => [`${node} ${other}`, `${other} ${node}`]));
  const lines = edges.map(({ from, to, operations }) => {
    const { points = [], x = 0, y = 0 } = graph.edge(from, to);
    const path = curve(graph.node(from), points.slice(1, -1), graph.node(to));
    const label =
      operations.length > 0 ? `<text class="set" x="${x}" y="${y}">${escapeHtml(operationSet(operations))}</text>` : "";
    return `<path${dotted.has(`${from} ${to}`) ? ` class="going"` : ""} d="${path}"/>${label}`;
  });
  const circles = nodes.map(({ name, polarity, contains }) => {
    const { x, y } = graph.node(name);
    const sign = polarity === "-" ? "−" : polarity;
    const floor =
      contains.length > 0
        ? `<text class="set floor" x="${RADIUS + 4}">⊇ ${escapeHtml(operationSet(contains))}</text>`
        : "";
    return (
      `<g transform="translate(${coordinates({ x, y })})"${leaving.has(name) ? ` class="going"` : ""}><circle r="${RADIUS}"/>` +
      `<text><tspan class="letter">${name[0]}</tspan><tspan class="small" dy="5">${name.slice(1)}</tspan>` +
      `<tspan class="small" dx="-4" dy="-13">${sign}</tspan></text>${floor}</g>`
    );
  });
  const { width = 0, height = 0 } = graph.graph();
  const description = `${nodes.length} nodes and ${edges.length} edges`;
  return `<svg role="img" aria-label="${description}" viewBox="0 0 ${width} ${height}" width="${width}">${lines.join("")}${circles.join("")}</svg>`;
}
