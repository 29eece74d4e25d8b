import { expect, test } from "vitest";
import manual from "../../docs/internals/coercions.md?raw";
import { countGraphs } from "../../src/core/context.ts";
import { createCompiler } from "../../src/driver/compiler.ts";
import { memoryHost } from "../../src/driver/host.ts";
import { nth } from "../../src/invariant.ts";
import { moduleName } from "../../src/ir/module.ts";
import { LIBRARY } from "../../src/ir/name.ts";
import type { SimplifyLevel } from "../../src/options.ts";
import { LIBRARY_MODULES } from "../../src/stdlib/index.ts";

const MEASURES = ["none", "all"].flatMap((level) => [`Type edges at \`${level}\``, `Dirt edges at \`${level}\``]);
const TITLES = ["Definitions", ...MEASURES];

/** Laid out as the formatter would. */
function row(name: string, cells: readonly (string | number)[]): string {
  const padded = cells.map((cell, index) => String(cell).padStart(nth(TITLES, index).length));
  return `| ${name.padEnd(11)} | ${padded.join(" | ")} |\n`;
}

const RULES = TITLES.map(({ length }) => ":".padStart(length, "-"));
const HEADER = row("Module", TITLES) + row("-".repeat(11), RULES);

/** By module: its definitions, their type edges and their dirt edges. */
function counts(simplify: SimplifyLevel): Map<string, readonly number[]> {
  const compiler = createCompiler({ host: memoryHost({ "main.eff": "" }), settings: { simplify } });
  const { libraries } = compiler.check(["main.eff"], { library: Object.keys(LIBRARY_MODULES) });
  return new Map(
    libraries.map(({ id, definitions }) => {
      const sizes = definitions.map(({ inferred }) => countGraphs(nth(inferred.schemes, 0).context));
      const sum = (measure: "typeEdges" | "dirtEdges"): number => sizes.reduce((all, each) => all + each[measure], 0);
      return [
        id === LIBRARY ? "Unqualified" : `\`${moduleName(id)}\``,
        [sizes.length, sum("typeEdges"), sum("dirtEdges")],
      ];
    }),
  );
}

test("the library keeps no coercion parameter, and the manual has its counts", async () => {
  const [before, after] = [counts("none"), counts("all")];
  expect([...after].filter(([, [, types, dirts]]) => types !== 0 || dirts !== 0)).toEqual([]);
  const rows = [...before].map(([name, own]) => row(name, [...own, 0, 0]));
  const table = `${HEADER}${rows.shift()}${rows.sort().join("")}`;
  const current = manual.replace(/(?<=^## The library\n[^|]*)(\|.*\n)+/m, table);
  expect(current).toContain(table);
  await expect(current).toMatchFileSnapshot("../../docs/internals/coercions.md");
});
