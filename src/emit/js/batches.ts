// A large module has thousands of pieces, and an edit changes a few. The linker and the source map work on runs of
// them, and keep what they have made of each run.
import { nth } from "../../invariant.ts";
import type { Rendered } from "./render.ts";

/** Neighbouring pieces. It is the same object for as long as they stay together. */
export type Batch = readonly Rendered[];

const MAX_PIECES = 32;

/** By their first pieces. Only saves work. */
const batches = new WeakMap<Rendered, Batch>();

function standsAt(batch: Batch, pieces: readonly Rendered[], start: number): boolean {
  for (let index = 0; index < batch.length; index++) if (batch[index] !== pieces[start + index]) return false;
  return true;
}

/** A new batch ends where a known one starts, so that one more piece does not disturb all that follow. */
function batchAt(pieces: readonly Rendered[], start: number): Batch {
  const first = nth(pieces, start);
  const known = batches.get(first);
  if (known && standsAt(known, pieces, start)) return known;
  const limit = Math.min(start + MAX_PIECES, pieces.length);
  let end = start + 1;
  while (end < limit && !batches.has(nth(pieces, end))) end++;
  const batch = pieces.slice(start, end);
  batches.set(first, batch);
  return batch;
}

export function inBatches(pieces: readonly Rendered[]): Batch[] {
  const all: Batch[] = [];
  for (let start = 0; start < pieces.length; start += nth(all, all.length - 1).length) all.push(batchAt(pieces, start));
  return all;
}
