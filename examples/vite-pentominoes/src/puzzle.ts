export type Cell = [x: number, y: number];

export interface Piece {
  readonly name: string;
  readonly cells: readonly Readonly<Cell>[];
}

/** The cells marked `#` in rows that are separated by spaces. */
function cellsOf(picture: string): Cell[] {
  return picture.split(" ").flatMap((row, y) => [...row].flatMap((mark, x): Cell[] => (mark === "#" ? [[x, y]] : [])));
}

const PICTURES = {
  V: "#.. #.. ###",
  U: "#.# ###",
  X: ".#. ### .#.",
  T: "### .#. .#.",
  Z: "##. .#. .##",
  W: "#.. ##. .##",
  F: ".## ##. .#.",
  I: "#####",
  N: "##.. .###",
  Y: "#### .#..",
  L: "#### #...",
  P: "### ##.",
};

export const PIECES = Object.entries(PICTURES).map(([name, picture]) => ({ name, cells: cellsOf(picture) }));

function rectangle(width: number, height: number): Cell[] {
  return cellsOf(`${"#".repeat(width)} `.repeat(height));
}

export const BOARDS: Record<string, Cell[]> = {
  "10 × 6": rectangle(10, 6),
  "12 × 5": rectangle(12, 5),
  "15 × 4": rectangle(15, 4),
  "8 × 8, with a hole": rectangle(8, 8).filter(([x, y]) => Math.abs(x - 3.5) > 1 || Math.abs(y - 3.5) > 1),
};
