import type { Offsets } from "../diagnostics/problem.ts";
import { nth } from "../invariant.ts";
import { type Item, isDeclaration, offsetsOf, type ParsedFile } from "./item.ts";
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

/** Thousands move at each edit, and a spread would give them a hidden class of their own. */
function movedBy({ syntax, visibility, start, offsets, content, comment, binds }: Item, shift: number): Item {
  return { syntax, visibility, start: start + shift, offsets, content, comment, binds };
}

/** How many items pass a test that only the first so many do. */
function countWhile(items: readonly Item[], test: (item: Item) => boolean): number {
  return agreeingLength(items.length, (_, count) => test(nth(items, count - 1)));
}

/** Whether a declaration among these items, with the comments on both sides of it, meets the edited range. */
function disturbsDeclaration(items: readonly Item[], start: number, end: number): boolean {
  return items.some((item, index) => {
    const before = items[index - 1];
    const isEarlier = (items[index + 1]?.start ?? start) < start;
    return isDeclaration(item) && !isEarlier && !(before && offsetsOf(before).end > end);
  });
}

/** An edit that opens or closes a comment can hide or reveal declarations that are far from it. */
function declaresAlike(old: readonly Item[], now: readonly Item[]): boolean {
  const [before, after] = [old.filter(isDeclaration), now.filter(isDeclaration)];
  return before.length === after.length && before.every(({ syntax }, index) => syntax === after[index]?.syntax);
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
function reparse(text: string, { text: old, items, comments, problems, documentation }: ParsedFile): ParsedFile | null {
  const shorter = Math.min(text.length, old.length);
  const prefix = agreeingLength(shorter, (from, to) => text.slice(from, to) === old.slice(from, to));
  const suffix = agreeingLength(
    shorter - prefix,
    (from, to) => text.slice(text.length - to, text.length - from) === old.slice(old.length - to, old.length - from),
  );
  const shift = text.length - old.length;
  const intact = countWhile(items, (item) => offsetsOf(item).end < prefix);
  let first = Math.max(0, intact - 1);
  while (first > 0 && !isFirebreak(items, first - 2)) first--;
  let untouched = countWhile(items, (item) => item.start <= old.length - suffix);
  while (!isFirebreak(items, untouched)) untouched++;
  const closing = untouched + 2 >= items.length ? [] : items.slice(untouched, untouched + 2);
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
  const move = (item: Item): Item => (shift === 0 ? item : movedBy(item, shift));
  // Later stages know an item by its syntax, so one whose text was not edited keeps it.
  const parsed = stretch.items.map((item, index) => {
    const fromEnd = closing[index - stretch.items.length + closing.length];
    const known = fromEnd ? move(fromEnd) : first + index < intact ? items[first + index] : undefined;
    return known?.start === item.start && known.content === item.content && known.comment === item.comment
      ? known
      : item;
  });
  const replaced = items.slice(first, items.length - later.length);
  const isDisturbed =
    !declaresAlike(replaced, parsed) ||
    disturbsDeclaration(replaced, prefix, old.length - suffix) ||
    disturbsDeclaration(parsed, prefix, text.length - suffix);
  const laterProblems = problems
    .filter(({ at }) => at.start >= until)
    .map((each) => ({
      ...each,
      at: moved(each.at),
      labels: each.labels.map((label) => ({ ...label, at: moved(label.at) })),
    }));
  return {
    text,
    items: items.slice(0, first).concat(parsed, shift === 0 ? later : later.map(move)),
    comments: comments
      .filter(({ start }) => start < from)
      .concat(stretch.comments, comments.filter(({ start }) => start >= until).map(moved)),
    problems: problems.filter(({ at }) => at.start < from).concat(stretch.problems, laterProblems),
    documentation: isDisturbed ? stretch.documentation : documentation,
  };
}

/** `previous`, an earlier version of the file, only saves work: the result is the same without it. */
export function parse(text: string, previous?: ParsedFile): ParsedFile {
  if (previous?.text === text) return previous;
  const edited = previous && hasOnlyLocalProblems(previous) ? reparse(text, previous) : null;
  return edited && hasOnlyLocalProblems(edited) ? edited : parseItems(text, 0, text.length, null);
}
