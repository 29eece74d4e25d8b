import { expect, test } from "vitest";
import manual from "../../docs/diagnostics.md?raw";
import { CATALOGUE } from "../../src/diagnostics/catalogue.ts";
import { renderDiagnostic } from "../../src/diagnostics/render.ts";
import { SYNTAX_CATALOGUE } from "../../src/diagnostics/syntax-problems.ts";
import { checkProgram } from "../support/programs.ts";

test("the manual lists every code, as the catalogue words it", () => {
  const rows = [...Object.entries(SYNTAX_CATALOGUE), ...Object.entries(CATALOGUE)].map(
    ([code, { severity, meaning }]) => `| \`${code}\` | ${severity} | ${meaning} |`,
  );
  const listed = manual
    .replace(/ +/g, " ")
    .split("\n")
    .filter((line) => /^\| `[a-z-]+` \| (error|warning) \|/.test(line));
  expect(listed.sort()).toEqual(rows.sort());
});

test("the manual's example is what the compiler says", () => {
  const [, source = "", shown] = /```ocaml\n(.*?)```\s+```\n(.*?)\n```/s.exec(manual) ?? [];
  expect(checkProgram(source).diagnostics.map((diagnostic) => renderDiagnostic(diagnostic))).toEqual([shown]);
});
