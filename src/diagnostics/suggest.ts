/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(left: string, right: string): number {
  let older: number[] = [];
  let above = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let i = 1; i <= left.length; i++) {
    const row = [i];
    for (let j = 1; j <= right.length; j++) {
      const replace = (above[j - 1] ?? 0) + (left[i - 1] === right[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1];
      const swap = swapped ? (older[j - 2] ?? 0) + 1 : replace;
      row.push(Math.min(replace, swap, (above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    older = above;
    above = row;
  }
  return above[right.length] ?? 0;
}

/** Nobody mistypes a longer name, and comparing two costs the product of their lengths. */
const LONGEST = 60;

function fold(text: string): string {
  return text.toLowerCase().replaceAll("_", "");
}

/** So that many errors among many names stay cheap, only this many of the latest plausible names are measured. */
const MOST_MEASURED = 300;

/** The candidate that `text` is most likely a slip for. Of equally likely ones, the last. */
export function closest(text: string, candidates: readonly string[]): string | null {
  if (text.length > LONGEST) return null;
  const folded = fold(text);
  const letters = `_${text.toLowerCase()}${text.toUpperCase()}`;
  let best: string | null = null;
  let limit = text.length <= 2 ? 0 : text.length <= 6 ? 1 : 2;
  let measured = 0;
  for (const candidate of candidates.toReversed()) {
    if (candidate === text || Math.abs(candidate.length - text.length) > 3) continue;
    let strangers = 0;
    for (let at = 0; at < candidate.length && strangers <= limit; at++) {
      if (!letters.includes(candidate.charAt(at))) strangers++;
    }
    if (strangers > limit) continue;
    if (++measured > MOST_MEASURED) break;
    const distance = editDistance(folded, fold(candidate));
    if (distance > limit) continue;
    best = candidate;
    limit = distance - 1;
  }
  return best;
}
