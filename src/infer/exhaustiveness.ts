// Missed values and unreachable cases, after Maranget's "Warnings for pattern matching". One search splits the
// matrix of all cases, column by column; a case is reachable when it comes first in some part, and a value is missed
// when some part has no rows. The patterns must be well typed.

import type { MatchSite } from "../desugar/desugared.ts";
import type { Problem } from "../diagnostics/problem.ts";
import { matchTooComplex, missingCase, unreachableCase } from "../diagnostics/program-problems.ts";
import { nth, present } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import { isIrrefutable, type Pattern, subpatterns } from "../ir/pattern.ts";
import { absentHead, type Cell, cellOf, type Head, showExample, split } from "./match-heads.ts";

type Chain<T> = { readonly first: T; readonly rest: Chain<T> } | null;

interface Row {
  readonly index: number;
  readonly guarded: boolean;
  readonly cells: Chain<Cell>;
  /** How many of its cells can fail. */
  readonly tests: number;
  /** False where the row only hides others: if it can be reached here, it can be in another part too. */
  readonly relevant: boolean;
}

interface Part {
  readonly rows: readonly Row[];
  /** The heads that lead here, last first. */
  readonly path: Chain<Head | null>;
  /** False where any value missed here has a twin that is missed in another part. */
  readonly mayMiss: boolean;
}

interface Search {
  readonly signature: Signature;
  readonly parts: Part[];
  readonly reached: Set<number>;
  missed: (Head | null)[] | null;
  fuel: number;
}

/** The problem is NP-hard, so the search may do only so much work, in proportion to the patterns. */
const BASE_FUEL = 2_000_000;
const FUEL_PER_PATTERN = 50;

function countPatterns(pattern: Pattern): number {
  let count = 1;
  for (const part of subpatterns(pattern)) count += countPatterns(part);
  return count;
}

/** Replaces the row's first cell. */
function advance(search: Search, row: Row, cells: readonly Cell[], relevant = row.relevant): Row {
  const chain = present(row.cells, "column");
  let rest = chain.rest;
  let tests = row.tests - (chain.first ? 1 : 0);
  for (const first of cells.toReversed()) {
    rest = { first, rest };
    if (first) tests++;
  }
  search.fuel -= cells.length + 1;
  return { index: row.index, guarded: row.guarded, cells: rest, tests, relevant };
}

/** Marks the rows that match here for certain, and gives those that are still in question. */
function openRows(search: Search, { rows, mayMiss }: Part): readonly Row[] | null {
  let start = 0;
  for (let row = rows[0]; row?.tests === 0; row = rows[++start]) {
    search.reached.add(row.index);
    if (!row.guarded) return null;
  }
  if (mayMiss && !search.missed) return rows.slice(start);
  const end = rows.findLastIndex((row) => row.relevant && !search.reached.has(row.index)) + 1;
  return end > start ? rows.slice(start, end) : null;
}

function expandChoices(search: Search, row: Row, into: Row[]): void {
  const pattern = row.cells?.first?.pattern;
  if (pattern?.kind !== "or") into.push(row);
  else for (const choice of pattern.choices) expandChoices(search, advance(search, row, [cellOf(choice)]), into);
}

function pathOf(path: Chain<Head | null>): (Head | null)[] {
  const heads: (Head | null)[] = [];
  for (let link = path; link; link = link.rest) heads.push(link.first);
  return heads.reverse();
}

interface Group {
  readonly head: Head;
  /** Each with the number of wildcard rows that come before it. */
  readonly members: { readonly row: Row; readonly after: number }[];
}

function divide(search: Search, part: Part): void {
  const open = openRows(search, part);
  if (!open) return;
  if (open.length === 0) {
    search.missed = pathOf(part.path);
    return;
  }
  const rows: Row[] = [];
  for (const row of open) expandChoices(search, row, rows);
  const groups = new Map<Head["key"], Group>();
  const wild: Row[] = [];
  for (const row of rows) {
    const test = row.cells?.first && split(row.cells.first);
    if (!test) wild.push(row);
    else {
      const group = groups.get(test.head.key) ?? { head: test.head, members: [] };
      groups.set(test.head.key, group);
      group.members.push({ row: advance(search, row, test.parts), after: wild.length });
    }
  }
  const [some] = groups.values();
  const absent = some ? absentHead(some.head, groups, search.signature) : null;
  const isComplete = some !== undefined && absent === null;
  for (const group of [...groups.values()].reverse()) {
    if (search.fuel < 0) return;
    const path = { first: group.head, rest: part.path };
    search.parts.push({ rows: merge(search, group, wild, isComplete), path, mayMiss: part.mayMiss && isComplete });
  }
  if (isComplete) return;
  let path: Chain<Head | null> = { first: absent, rest: part.path };
  for (let count = 0; count < (absent?.arity ?? 0); count++) path = { first: null, rest: path };
  search.parts.push({ rows: wild.map((row) => advance(search, row, [])), path, mayMiss: part.mayMiss });
}

/** The rows for one head, in order. Unless every head has a group, wildcard rows are judged in the default part. */
function merge(search: Search, { head, members }: Group, wild: readonly Row[], isComplete: boolean): Row[] {
  const blanks = new Array<Cell>(head.arity).fill(null);
  const rows: Row[] = [];
  let taken = 0;
  const takeUpTo = (count: number): void => {
    for (; taken < count; taken++) {
      const row = nth(wild, taken);
      rows.push(advance(search, row, blanks, row.relevant && isComplete));
    }
  };
  for (const { row, after } of members) {
    takeUpTo(after);
    rows.push(row);
  }
  if (isComplete) takeUpTo(wild.length);
  return rows;
}

/** Gives null when the fuel runs out. */
function analyse(cases: MatchSite["cases"], signature: Signature, relevant: boolean): Search | null {
  let fuel = BASE_FUEL;
  const rows = cases.map(({ pattern, guarded }, index): Row => {
    fuel += FUEL_PER_PATTERN * countPatterns(pattern);
    const first = cellOf(pattern);
    return { index, guarded, cells: { first, rest: null }, tests: first ? 1 : 0, relevant };
  });
  // A match without cases is on `empty`, and misses nothing.
  const parts = [{ rows, path: null, mayMiss: rows.length > 0 }];
  const search: Search = { signature, parts, reached: new Set(), missed: null, fuel };
  for (let part = search.parts.pop(); part; part = search.parts.pop()) {
    divide(search, part);
    if (search.fuel < 0) return null;
  }
  return search;
}

/** False also when the patterns are too intricate to tell. */
export function isExhaustive(patterns: readonly Pattern[], signature: Signature): boolean {
  if (patterns.some(isIrrefutable)) return true;
  const cases = patterns.map((pattern) => ({ pattern, guarded: false }));
  return analyse(cases, signature, false)?.missed === null;
}

export function matchProblems(sites: readonly MatchSite[], signature: Signature): Problem[] {
  const problems: Problem[] = [];
  for (const { at, cases } of sites) {
    const search = analyse(cases, signature, true);
    if (!search) {
      problems.push(matchTooComplex(at));
      continue;
    }
    const hasGuards = cases.some(({ guarded }) => guarded);
    if (search.missed) problems.push(missingCase(at, showExample(search.missed, signature), hasGuards));
    let catchAll: Pattern | null = null;
    for (const [index, { pattern, guarded }] of cases.entries()) {
      if (!search.reached.has(index)) problems.push(unreachableCase(pattern.at, catchAll?.at ?? null));
      if (!guarded && isIrrefutable(pattern)) catchAll ??= pattern;
    }
  }
  return problems;
}
