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

test("the library keeps no coercion parameter, and the manual has its counts", () => {
  const [before, after] = [counts("none"), counts("all")];
  expect([...after].filter(([, [, types, dirts]]) => types !== 0 || dirts !== 0)).toEqual([]);
  const rows = [...before].map(([name, own]) => `| ${name} | ${own.join(" | ")} | 0 | 0 |`);
  const section = nth(
    manual.split(/^## /m).filter((text) => text.startsWith("The library")),
    0,
  );
  const listed = section.replace(/ +/g, " ").match(/^\|.* \d+ \|$/gm) ?? [];
  expect(listed.toSorted()).toEqual(rows.sort());
});
