import { type Item, offsetsOf, type ParsedFile } from "./item.ts";
import { parseItems } from "./parse-items.ts";

/** The greatest length up to `limit` at which two texts agree. Comparing halves is far faster than a loop. */
function agreeingLength(limit: number, agree: (from: number, to: number) => boolean): number {
  let low = 0;
  for (let high = limit; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (agree(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Parses from an untouched item before the edit to an untouched item after it. If that last one comes out as it
 * was, so will the rest of the file. Gives null when that cannot be shown, or when there is a problem to word.
 */
function reparse(text: string, { text: old, items, comments }: ParsedFile): ParsedFile | null {
  const shorter = Math.min(text.length, old.length);
  const prefix = agreeingLength(shorter, (from, to) => text.slice(from, to) === old.slice(from, to));
  const suffix = agreeingLength(
    shorter - prefix,
    (from, to) => text.slice(text.length - to, text.length - from) === old.slice(old.length - to, old.length - from),
  );
  const shift = text.length - old.length;
  const first = Math.max(
    0,
    items.findLastIndex((item) => offsetsOf(item).end < prefix),
  );
  const lastIndex = items.findIndex((item) => item.start > old.length - suffix);
  const before = items[first - 1] ?? null;
  const last = items[lastIndex];
  const until = last ? offsetsOf(last).end + shift : text.length;
  const from = before ? offsetsOf(before).end : 0;
  const stretch = parseItems(text, from, until, before);
  if (stretch.problems.length > 0) return null;
  const end = stretch.items.at(-1);
  if (last && (end?.start !== last.start + shift || end.content !== last.content)) return null;
  const after = last ? items.slice(lastIndex + 1).map((item): Item => ({ ...item, start: item.start + shift })) : [];
  const later = comments.filter(({ start }) => start >= until - shift);
  return {
    text,
    items: items.slice(0, first).concat(stretch.items, after),
    comments: comments
      .filter(({ start }) => start < from)
      .concat(
        stretch.comments,
        later.map(({ start, end }) => ({ start: start + shift, end: end + shift })),
      ),
    problems: [],
  };
}

/** `previous`, an earlier version of the file, only saves work: the result is the same without it. */
export function parse(text: string, previous?: ParsedFile): ParsedFile {
  if (previous?.text === text) return previous;
  const edited = previous?.problems.length === 0 ? reparse(text, previous) : null;
  return edited ?? parseItems(text, 0, text.length, null);
}
