import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProgram } from "../support/programs.ts";

const TYPES = "type t = A | B of bool | C of t * t type r = { x : bool; y : t }";

/** One case a line, so that a line number names a case. */
function warnings(patterns: readonly string[]): (string | number)[] {
  const cases = patterns.map((pattern) => `| ${pattern} -> ()\n`).join("");
  return checkProgram(`${TYPES} let f = function\n${cases}`, { stdlib: false, verify: false }).diagnostics.map(
    ({ code, message, line }) => {
      if (code === "unreachable-case") return line - 2;
      return code === "missing-case" ? (/`(.*)`/.exec(message)?.[1] ?? "") : code;
    },
  );
}

test.each<[string[], (string | number)[]]>([
  [["A", "B _", "C _"], []],
  [["A", "C _"], ["B _"]],
  [["A | B _", "C (A, _)"], ["C (B _, _)"]],
  [["[]", "[_]"], ["_ :: _ :: _"]],
  [["[]", "_ :: _ :: _"], ["[_]"]],
  [["0", "1", "-1"], ["2"]],
  [['""', '"a"'], ['"1"']],
  [["0.", "-0.", "_"], [1]],
  [["{ x = true }", "{ y = A }"], ["{x = false; y = B _}"]],
  [["(true, _)", "(_, true)"], ["(false, false)"]],
  [["(true, _)", "(false, _)", "(_, true)"], [2]],
  [["n when n > 0"], ["_"]],
  [["true when 1 > 0", "true", "false", "_ when true"], [3]],
  [["(B b, _) | (_, B b)", "(A, B _)", "_"], [1]],
  [["((), A as a)", "_", "((), _)"], [2]],
])("%j", (patterns, expected) => {
  expect(warnings(patterns)).toEqual(expected);
});

test("the answers are those of trying every value", () => {
  const values = ["A", "B true", "B false", "C _"];
  const columns = new Map<string, readonly string[]>([
    ...values.map((value) => [value, [value]] as const),
    ["_", values],
    ["B _", ["B true", "B false"]],
    ["(A | B true)", ["A", "B true"]],
    ["(C _ | B false | A)", ["C _", "B false", "A"]],
  ]);
  const cell = fc.constantFrom(...columns.keys(), "_", "_", "_");
  const row = fc.record({ cells: fc.tuple(cell, cell, cell), guarded: fc.constantFrom(false, false, false, true) });
  const property = fc.property(fc.array(row, { minLength: 1, maxLength: 14, size: "max" }), (rows) => {
    const taken = new Set<string>();
    const unreachable: number[] = [];
    for (const [index, { cells, guarded }] of rows.entries()) {
      const matched = cells.reduce(
        (all, key) => all.flatMap((start) => (columns.get(key) ?? []).map((value) => start + value)),
        [""],
      );
      if (matched.every((value) => taken.has(value))) unreachable.push(index);
      if (!guarded) for (const value of matched) taken.add(value);
    }
    const found = warnings(rows.map(({ cells, guarded }) => `(${cells.join(", ")})${guarded ? " when true" : ""}`));
    expect(found.filter((warning) => typeof warning === "number")).toEqual(unreachable);
    expect(found.some((warning) => typeof warning === "string")).toBe(taken.size < values.length ** 3);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

test("long matches and long patterns are checked in full", () => {
  expect(warnings([...upTo(2000).map(String), "7"])).toEqual(["2000", 2000]);
  expect(warnings([...upTo(2000).map((n) => (n % 2 ? `(${n}, _)` : `(_, ${n})`)), "_"])).toEqual([]);
  const long = `[${upTo(5000).join("; ")}]`;
  expect(warnings([long, long])).toEqual(["[]", 1]);
  const pairs = upTo(40).map((row) => `(${upTo(80).map((column) => (column >> 1 === row ? "true" : "_"))})`);
  expect(warnings([...pairs, "_"])).toEqual([]);
});

test("a match that encodes a hard problem is given up on", () => {
  const holes = 9;
  const row = (cell: (pigeon: number, hole: number) => string): string =>
    `(${upTo(holes + 1).flatMap((pigeon) => upTo(holes).map((hole) => cell(pigeon, hole)))})`;
  const homeless = upTo(holes + 1).map((who) => row((pigeon) => (pigeon === who ? "false" : "_")));
  const crowded = upTo(holes).flatMap((where) =>
    upTo(holes + 1).flatMap((first) =>
      upTo(first).map((second) =>
        row((pigeon, hole) => (hole === where && (pigeon === first || pigeon === second) ? "true" : "_")),
      ),
    ),
  );
  expect(warnings([...homeless, ...crowded])).toEqual(["match-too-complex"]);
});
