import { nth } from "../invariant.ts";
import type { Location } from "./diagnostic.ts";
import type { Offsets } from "./problem.ts";
import type { Position } from "./span.ts";

/** Turns offsets into one file's text into lines and columns. */
export interface Locator {
  position(offset: number): Position;
  location(offsets: Offsets): Location;
}

/** How many of the sorted numbers are at most `limit`. */
function countUpTo(sorted: readonly number[], limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nth(sorted, middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each question takes logarithmic time, however long the line. */
export function createLocator(file: string, text: string): Locator {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  const secondHalves = Array.from(text.matchAll(/[\udc00-\udfff]/g), (match) => match.index);

  function position(offset: number): Position {
    const line = countUpTo(starts, offset);
    const start = nth(starts, line - 1);
    const character = offset - start;
    const pairs = countUpTo(secondHalves, offset - 1) - countUpTo(secondHalves, start - 1);
    return { file, line, column: character - pairs + 1, character };
  }

  function location({ start, end }: Offsets): Location {
    const first = position(start);
    const { line, column } = position(end);
    const lineText = text.slice(start - first.character, (starts[first.line] ?? text.length + 1) - 1);
    return { ...first, end: { line, column }, lineText: lineText.endsWith("\r") ? lineText.slice(0, -1) : lineText };
  }

  return { position, location };
}
