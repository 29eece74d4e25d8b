import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { compileProgram } from "../support/programs.ts";
import { folderWith } from "./support.ts";

const sample = (name: string): string => readFileSync(join(import.meta.dirname, "declarations", name), "utf8");
const files = compileProgram({ "main.eff": sample("main.eff"), "prices.eff": sample("prices.eff") }, "js");
const TSC = join(import.meta.dirname, "../../node_modules/typescript/bin/tsc");
const OPTIONS = {
  strict: true,
  noEmit: true,
  target: "es2022",
  module: "nodenext",
  types: [],
  exactOptionalPropertyTypes: true,
};

test("strict tsc accepts right uses, and rejects exactly the lines that are marked", async () => {
  const uses = sample("uses.mts.txt");
  const folder = folderWith([
    ...files,
    { path: "uses.mts", text: uses },
    { path: "tsconfig.json", text: JSON.stringify({ compilerOptions: OPTIONS }) },
  ]);
  const { stdout } = await execa(process.execPath, [TSC, "--pretty", "false"], { cwd: folder, reject: false });
  const rejected = new Set(
    Array.from(stdout.matchAll(/^(\S+)\((\d+),\d+\): error/gm), ([, file, line]) => `${file}:${line}`),
  );
  const marked = uses
    .split("\n")
    .flatMap((line, index) => (line.endsWith("// error") ? [`uses.mts:${index + 1}`] : []));
  expect([...rejected], stdout).toEqual(marked);
  expect(stdout).toContain('StillPerforms<"Tax">');
});

test("the comment above a definition is its documentation", () => {
  const text = files.find(({ path }) => path === "main.d.mts")?.text;
  expect(text).toContain(
    "/** Adds two numbers; a *\\/ ends nothing. */\nexport declare function add(x: number, y: number): number;",
  );
});
