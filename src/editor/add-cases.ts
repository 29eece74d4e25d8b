// Writes new cases after the last of a match or a handler.
import type { ModuleScope } from "../desugar/module-scope.ts";
import type { Namespace } from "../desugar/scope.ts";
import type { Expression } from "../syntax/ast.ts";
import { casesOf, subexpressions, type WithCases } from "../syntax/subexpressions.ts";
import { type Edit, type Place, rangeOf, tokenRange, tokenText } from "./places.ts";

export interface Fix {
  readonly title: string;
  /** That of the diagnostic which it mends, if there is one. */
  readonly code: string | null;
  readonly edits: readonly Edit[];
}

/** Has any type, and says what is left to do if it is ever reached. */
export const UNWRITTEN = 'failwith "todo"';

/** A name as it must be written here: alone, or after a module that has it. */
export function spelling(
  scope: ModuleScope,
  namespace: Namespace,
  text: string,
  isRight = (path: string): boolean => scope.find(namespace, path) !== null,
): string {
  if (isRight(text)) return text;
  const module = scope.modules().findLast((each) => isRight(`${each}.${text}`));
  return module ? `${module}.${text}` : text;
}

/** Whether it ends in cases of its own, without brackets, which would take in any that follow. */
function endsInCases(place: Place, whole: Expression): boolean {
  for (let syntax: Expression | undefined = whole; syntax?.to === whole.to; syntax = subexpressions(syntax).at(-1)) {
    if (!("cases" in syntax || "clauses" in syntax)) continue;
    return casesOf(syntax).at(-1)?.body.to === syntax.to || tokenText(place, syntax.to) === ";";
  }
  return false;
}

export function insertion(place: Place, offset: number, text: string): Edit {
  return { module: place.module.id, start: offset, end: offset, text };
}

/** `heads` stand before the arrows. Each new case has a line of its own if the last one has. */
export function addCases(place: Place, syntax: WithCases, heads: readonly string[]): Edit[] {
  const last = casesOf(syntax).at(-1);
  if (!last) return [];
  const { text } = place.module.file.parsed;
  const headStart = tokenRange(place, "operation" in last ? last.operation.from : last.pattern.from).start;
  const before = text.slice(text.lastIndexOf("\n", headStart) + 1, headStart);
  const indent = /^([ \t]*)\|\s*(?:(?:effect|perform|val|finally)\s*\(?\s*)?$/.exec(before)?.[1];
  const cases = heads.map((head) => `${indent === undefined ? " " : `\n${indent}`}| ${head} -> ${UNWRITTEN}`).join("");
  const { start, end } = rangeOf(place, last.body);
  if (endsInCases(place, last.body)) return [insertion(place, start, "("), insertion(place, end, `)${cases}`)];
  // A comment that ends the line stays with its case.
  const comment = indent === undefined ? null : /^[ \t]*\(\*(?:(?!\(\*|\*\)).)*\*\)(?=\n|$)/.exec(text.slice(end));
  return [insertion(place, end + (comment?.[0].length ?? 0), cases)];
}
