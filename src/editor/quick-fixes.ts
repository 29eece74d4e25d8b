// Edits that mend a problem: a misspelt name, a missing `rec`, missing cases and missing clauses.
import type { Problem } from "../diagnostics/problem.ts";
import type { Program } from "../driver/program.ts";
import type { Tokens } from "../syntax/ast.ts";
import { parse } from "../syntax/parser.ts";
import { splitPath } from "../syntax/path.ts";
import { addCases, type Fix, spelling } from "./add-cases.ts";
import { clauseFixes } from "./add-clauses.ts";
import {
  applyEdits,
  outlineOf,
  type Place,
  placesIn,
  type Range,
  rangeOf,
  scopeAt,
  tokenRange,
  tokenText,
} from "./places.ts";
import { analyse, definitionsOf, desugarAt } from "./typing.ts";

/** More than these are better met by one `_`. */
const MOST_CASES = 40;

function replaceFix(place: Place, { at, code }: Problem, text: string): Fix[] {
  const words = outlineOf(place).occurrences.filter(({ word }) => at.from <= word.from && word.to <= at.to);
  const scope = scopeAt(place);
  const isModule = code === "unknown-module";
  const wrong = isModule
    ? words.find(({ namespace, word }) => namespace === "module" && !scope.module(word.text))
    : words.at(-1);
  const range = tokenRange(place, wrong?.token ?? at.from);
  return [{ title: `Change to \`${text}\``, code, edits: [{ ...range, text: splitPath(text).name }] }];
}

function recFix(place: Place, { at, code }: Problem): Fix[] {
  const { bindings, occurrences } = outlineOf(place);
  const text = occurrences.find(({ word }) => word.from === at.from)?.word.text;
  const own = bindings.findLast(
    ({ pattern, body }) => pattern.kind === "name" && pattern.text === text && body.from <= at.from && at.to <= body.to,
  );
  if (!own || tokenText(place, own.pattern.from - 1) !== "let") return [];
  const keyword = tokenRange(place, own.pattern.from - 1);
  return [{ title: "Add `rec`", code, edits: [{ ...keyword, start: keyword.end, text: " rec" }] }];
}

function missedAt(problems: readonly Problem[], { from }: Tokens): string | null {
  for (const { at, remedy } of problems) if (remedy?.kind === "add-case" && at.from === from) return remedy.pattern;
  return null;
}

/** The checker names one missed value at a time, so it is asked again after each case, until it is content. */
function casesFix(place: Place, problem: Problem, first: string): Fix[] {
  const { at, code } = problem;
  const { expressions } = outlineOf(place);
  const match =
    expressions.find((each) => "cases" in each && each.from === at.from && each.to === at.to) ??
    expressions.findLast((each) => "clauses" in each && each.clauses.values[0]?.pattern.from === at.from);
  if (!match || !("cases" in match || "clauses" in match)) return [];
  const scope = scopeAt(place);
  const { start, end } = rangeOf(place);
  const { text } = place.module.file.parsed;
  const heads: string[] = [];
  for (let missed: string | null = first; missed !== null; ) {
    const head: string = missed.replace(/"(?:[^"\\]|\\.)*"|[A-Z][\w']*|[a-z_][\w']*(?= =)/g, (name) =>
      name.startsWith('"') ? name : spelling(scope, /^[A-Z]/.test(name) ? "construct" : "field", name),
    );
    // No number of literals is enough.
    const isEndless = heads.length >= MOST_CASES || heads.includes(head) || /"|(?<![\w'])\d/.test(head);
    heads.push(isEndless ? "_" : head);
    if (isEndless) break;
    const edits = addCases(place, match, heads).map((edit) => ({
      ...edit,
      start: edit.start - start,
      end: edit.end - start,
    }));
    const [item] = parse(applyEdits(text.slice(start, end), edits)).items;
    missed = item
      ? missedAt(
          analyse(place, item).flatMap(({ inferred }) => inferred.problems),
          at,
        )
      : null;
  }
  const title = heads.length === 1 ? `Add a case for \`${heads[0]}\`` : `Add the ${heads.length} missing cases`;
  return [{ title, code, edits: addCases(place, match, heads) }];
}

function fixesFor(place: Place, problem: Problem): Fix[] {
  const { remedy } = problem;
  switch (remedy?.kind) {
    case undefined:
    case "handle":
      return [];
    case "replace":
      return replaceFix(place, problem, remedy.text);
    case "add-rec":
      return recFix(place, problem);
    case "add-case":
      return casesFix(place, problem, remedy.pattern);
  }
}

export function quickFixes(program: Program, range: Range): Fix[] {
  return placesIn(program, range).flatMap((place) => {
    const { item } = place.source;
    const touches = (tokens: Tokens): boolean => {
      const { start, end } = rangeOf(place, tokens);
      return start <= range.end && range.start <= end;
    };
    const inferred =
      item.syntax.kind === "broken" ? [] : definitionsOf(place).flatMap((each) => each.inferred.problems);
    const problems = [...desugarAt(place, item).problems, ...inferred].filter(
      ({ at }) => at.item === place.source.id && touches(at),
    );
    const fixes = [
      ...problems.flatMap((problem) => fixesFor(place, problem)),
      ...clauseFixes(place, problems, touches),
    ];
    return [...new Map(fixes.map((fix) => [JSON.stringify(fix), fix])).values()];
  });
}
