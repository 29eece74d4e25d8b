// Types know nothing of layout, so this hint is added once an error has its place in the file.
import type { Problem } from "../diagnostics/problem.ts";
import type { SourceFile } from "./sources.ts";

/** For each code, where the supposed argument starts: at the error, or just after it. */
const ARGUMENT: Readonly<Record<string, (at: Problem["at"]) => number>> = {
  "not-a-function": ({ to }) => to + 1,
  "too-many-arguments": ({ from }) => from,
  "type-mismatch": ({ from }) => from,
};

const HINT = "If the line that is not indented starts a new expression, put `;;` before it.";

/** `let x = 1` and then `print x` on a line of its own read as `let x = 1 print x`. */
export function withLayoutHint(problem: Problem, { byId, parsed }: SourceFile): Problem {
  const isOwnName = problem.code === "unknown-name" && problem.hint?.includes("`let rec`");
  const token = isOwnName ? problem.at.from : ARGUMENT[problem.code]?.(problem.at);
  const item = byId.get(problem.at.item)?.item;
  if (!token || !item || item.binds.length === 0) return problem;
  const [before = 0, end = 0, start] = item.offsets.subarray(2 * token - 2, 2 * token + 1);
  if (start === undefined || parsed.text[item.start + start - 1] !== "\n") return problem;
  // After an operator or a keyword, the line can only be a continuation.
  const previous = parsed.text.slice(item.start + before, item.start + end);
  return /[\w')\]}"]$/.test(previous) && !/^(in|then|else|with|handle)$/.test(previous)
    ? { ...problem, hint: HINT }
    : problem;
}
