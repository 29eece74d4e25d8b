import { expect, test } from "vitest";
import { makeProblem } from "../../src/diagnostics/catalogue.ts";
import { type Diagnostic, toDiagnostic } from "../../src/diagnostics/diagnostic.ts";
import { createLocator } from "../../src/diagnostics/locator.ts";
import { renderDiagnostic } from "../../src/diagnostics/render.ts";

/** An error at the word `bad`, with a label at the word `why` if there is one. */
function diagnose(text: string): Diagnostic {
  const at = (word: string): { start: number; end: number } => ({
    start: text.indexOf(word),
    end: text.indexOf(word) + 3,
  });
  const labels = text.includes("why") ? [{ at: at("why"), message: "because" }] : [];
  return toDiagnostic(
    makeProblem("type-mismatch", at("bad"), "Wrong.", "Mend it.", labels),
    createLocator("a.eff", text).location,
  );
}

function lines(text: string): string[] {
  return renderDiagnostic(diagnose(text)).split("\n");
}

test("a diagnostic has its place, its line, a marker, labels and a hint", () => {
  expect(lines("why\nlet x = bad\n")).toEqual([
    "a.eff:2:9: error[type-mismatch]: Wrong.",
    "  2 | let x = bad",
    "    |         ^^^",
    "  1 | why",
    "    | --- because",
    "  hint: Mend it.",
  ]);
  expect(lines("why bad").slice(1, 4)).toEqual(["  1 | why bad", "    |     ^^^", "    | --- because"]);
});

test.each([
  ["\tx\tbad", 4, 9],
  ['"é" bad', 5, 4],
  ['"e\u0301" bad', 6, 4],
  ['"日本" bad', 6, 7],
  ['"😀" bad', 5, 5],
])("in %j the column counts code points and the marker counts cells", (text, column, cells) => {
  expect(diagnose(`😀\n${text}`)).toMatchObject({ line: 2, column, end: { line: 2, column: column + 3 } });
  expect(lines(text)[2]).toBe(`    | ${" ".repeat(cells)}^^^`);
});

test("a very long line is clipped around the marker", () => {
  const [, source = "", marker = ""] = lines(`${"x ".repeat(50_000)}bad${" y".repeat(50_000)}`);
  expect(source).toMatch(/^ {2}1 \| \.\.\..{120}\.\.\.$/);
  expect(marker.indexOf("^^^")).toBe(source.indexOf("bad"));
});

test("escape sequences come only from asking for colour", () => {
  const diagnostic = diagnose("\x1b[2J bad");
  expect(renderDiagnostic(diagnostic)).not.toContain("\x1b");
  expect(renderDiagnostic(diagnostic, { color: true })).toContain("a.eff:1:6: \x1b[31merror");
});
