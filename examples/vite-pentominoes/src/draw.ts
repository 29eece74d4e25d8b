import { PIECES, type Piece } from "./puzzle.ts";

/** Room for the round stroke that style.css gives every path, and for a gap between pieces. */
const INSET = 0.2;

function box(x: number, y: number, width: number, height: number): string {
  return `M${x + INSET} ${y + INSET}H${x + width - INSET}V${y + height - INSET}H${x + INSET}Z`;
}

/** Boxes that span neighbouring cells join them into one shape. */
function shape({ name, cells }: Piece): string {
  const has = (x: number, y: number): boolean => cells.some(([u, v]) => u === x && v === y);
  const boxes = cells.flatMap(([x, y]) =>
    has(x + 1, y) && has(x, y + 1) && has(x + 1, y + 1)
      ? box(x, y, 2, 2)
      : [box(x, y, has(x + 1, y) ? 2 : 1, 1), box(x, y, 1, has(x, y + 1) ? 2 : 1)],
  );
  const hue = 30 * PIECES.findIndex((piece) => piece.name === name);
  const lightness = hue % 60 === 0 ? 0.68 : 0.82;
  return `<path class="piece" color="oklch(${lightness} 0.14 ${hue})" d="${boxes.join("")}"/>`;
}

function sizeOf(cells: Piece["cells"]): number[] {
  return [0, 1].map((axis) => 1 + Math.max(...cells.map((cell) => cell[axis])));
}

export function drawBoard(cells: Piece["cells"], placed: readonly Piece[]): string {
  const [width, height] = sizeOf(cells);
  const empty = cells.map(([x, y]) => box(x, y, 1, 1)).join("");
  return `<svg viewBox="0 0 ${width} ${height}"><path class="empty" d="${empty}"/>${placed.map(shape).join("")}</svg>`;
}

export function drawTray(placed: readonly Piece[]): string {
  return PIECES.map((piece) => {
    const [width, height] = sizeOf(piece.cells);
    const state = placed.some(({ name }) => name === piece.name) ? "used" : "";
    return `<svg class="${state}" viewBox="${(width - 5) / 2} ${(height - 3) / 2} 5 3">${shape(piece)}</svg>`;
  }).join("");
}
