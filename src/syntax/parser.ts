import type { Offsets } from "../diagnostics/problem.ts";
import { type Item, offsetsOf, type ParsedFile } from "./item.ts";
import { MAX_PROBLEMS, parseItems } from "./parse-items.ts";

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

/** Whether two sound items start here. What is wrong before them cannot depend on what comes after them. */
function isFirebreak(items: readonly Item[], index: number): boolean {
  return items[index]?.syntax.kind !== "broken" && items[index + 1]?.syntax.kind !== "broken";
}

/** The wording of an unclosed string, and where too many problems end the file, depend on all of it. */
function hasOnlyLocalProblems({ text, problems }: ParsedFile): boolean {
  return (
    problems.length < MAX_PROBLEMS && !problems.some(({ code, at }) => code === "unclosed" && text[at.start] === '"')
  );
}

/**
 * Parses from untouched items before the edit to untouched items after it. If those last come out as they were, so
 * will the rest of the file. Gives null when that cannot be shown.
 */
function reparse(text: string, { text: old, items, comments, problems }: ParsedFile): ParsedFile | null {
  const shorter = Math.min(text.length, old.length);
  const prefix = agreeingLength(shorter, (from, to) => text.slice(from, to) === old.slice(from, to));
  const suffix = agreeingLength(
    shorter - prefix,
    (from, to) => text.slice(text.length - to, text.length - from) === old.slice(old.length - to, old.length - from),
  );
  const shift = text.length - old.length;
  let first = Math.max(
    0,
    items.findLastIndex((item) => offsetsOf(item).end < prefix),
  );
  while (first > 0 && !isFirebreak(items, first - 2)) first--;
  const untouched = items.findIndex((item, index) => item.start > old.length - suffix && isFirebreak(items, index));
  const closing = untouched < 0 || untouched + 2 >= items.length ? [] : items.slice(untouched, untouched + 2);
  const before = items[first - 1] ?? null;
  const last = closing.at(-1);
  const from = before ? offsetsOf(before).end : 0;
  const until = last ? offsetsOf(last).end : Number.POSITIVE_INFINITY;
  const stretch = parseItems(text, from, Math.min(until + shift, text.length), before);
  const isAsBefore = (item: Item, index: number): boolean => {
    const again = stretch.items.at(index - closing.length);
    return again?.start === item.start + shift && again.content === item.content;
  };
  if (!closing.every(isAsBefore)) return null;

  const moved = ({ start, end }: Offsets): Offsets => ({ start: start + shift, end: end + shift });
  const later = last ? items.slice(untouched + 2) : [];
  const after = shift === 0 ? later : later.map((item): Item => ({ ...item, start: item.start + shift }));
  const laterProblems = problems
    .filter(({ at }) => at.start >= until)
    .map((each) => ({
      ...each,
      at: moved(each.at),
      labels: each.labels.map((label) => ({ ...label, at: moved(label.at) })),
    }));
  return {
    text,
    items: items.slice(0, first).concat(stretch.items, after),
    comments: comments
      .filter(({ start }) => start < from)
      .concat(stretch.comments, comments.filter(({ start }) => start >= until).map(moved)),
    problems: problems.filter(({ at }) => at.start < from).concat(stretch.problems, laterProblems),
  };
}

/** `previous`, an earlier version of the file, only saves work: the result is the same without it. */
export function parse(text: string, previous?: ParsedFile): ParsedFile {
  if (previous?.text === text) return previous;
  const edited = previous && hasOnlyLocalProblems(previous) ? reparse(text, previous) : null;
  return edited && hasOnlyLocalProblems(edited) ? edited : parseItems(text, 0, text.length, null);
}
