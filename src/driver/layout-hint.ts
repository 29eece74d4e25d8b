// Types know nothing of layout, so this hint is added once an error has its place in the file.
import type { Problem } from "../diagnostics/problem.ts";
import { allTokens, offsetsOf } from "../syntax/item.ts";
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
  const isOwnName = problem.remedy?.kind === "add-rec";
  const token = isOwnName ? problem.at.from : ARGUMENT[problem.code]?.(problem.at);
  const item = byId.get(problem.at.item)?.item;
  if (!token || !item || item.binds.length === 0 || token > allTokens(item).to) return problem;
  if (parsed.text[offsetsOf(item, { from: token, to: token }).start - 1] !== "\n") return problem;
  // After an operator or a keyword, the line can only be a continuation.
  const { start, end } = offsetsOf(item, { from: token - 1, to: token - 1 });
  const previous = parsed.text.slice(start, end);
  return /[\w')\]}"]$/.test(previous) && !/^(in|then|else|with|handle)$/.test(previous)
    ? { ...problem, hint: HINT }
    : problem;
}
