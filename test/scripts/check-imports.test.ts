import { expect, test } from "vitest";
import { wrongImports } from "../../scripts/check-imports.mjs";

test.each([
  ["src/ir/a.ts", 'import type { B } from "../core/b.ts";', "later room"],
  ["src/diagnostics/a.ts", 'export { b } from "../syntax/b.ts";', "later room"],
  ["src/driver/a.ts", 'const b = () => import("../host/b.ts");', "later room"],
  ["src/cache/a.ts", 'import { hash } from "node:crypto";', "browser"],
  ["src/editor/a.ts", 'import { b } from "../host/b.ts";', "browser"],
])("%s may not have %s", (path, text, complaint) => {
  expect(wrongImports(path, text)).toEqual([expect.stringContaining(complaint)]);
});

test("imports from earlier rooms pass, and Node's from the host on", () => {
  expect(wrongImports("src/core/a.ts", 'import { b } from "../ir/b.ts"; import "../invariant.ts";')).toEqual([]);
  expect(wrongImports("src/host/a.ts", 'import "node:fs"; import "../pipeline.ts";')).toEqual([]);
});
