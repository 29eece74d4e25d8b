import { readdirSync, statSync } from "node:fs";
import { build } from "esbuild";
import { rollup } from "rollup";
import { describe, expect, test } from "vitest";
import type { Options } from "../../plugin/options.ts";
import { SIMPLIFY_LEVELS } from "../../src/options.ts";
import { BUNDLERS } from "./bundlers.ts";
import { pluginFor, workspace } from "./workspace.ts";

const { esbuild } = BUNDLERS;
const PROGRAM = {
  "main.mjs": 'import { sum } from "./src/a.eff"; console.log(sum([1, 2, 3]));',
  "src/a.eff": '#use "../lib/b.eff";;\n(* Adds them up. *)\nlet sum xs = fold_left (apply add) 0 xs',
  "lib/b.eff": "let add x y = x + y\nlet apply f x = f x",
};

test.each([
  [null, "The options must be an object, not null."],
  [{ optimise: true }, "There is no option `optimise`. Did you mean `optimize`?"],
  [{ toString: 1 }, "There is no option `toString`. The options are include, exclude,"],
  [{ include: [1] }, "`include` must be a glob"],
  [{ exclude: true }, "`exclude` must be a glob"],
  [{ dts: "types" }, "`dts` must be true or false, not 'types'."],
  [{ cacheDir: "" }, "`cacheDir` must be a path or false"],
  [{ simplify: "most" }, "one of 'none', 'scc', 'dirt', 'types', 'all', not 'most'"],
  [{ optimize: 0, stdlib: 0 }, /`optimize` must.*\n.*`stdlib` must/],
  [{ ocaml: "out" }, "`ocaml` must be true, false or an object"],
  [{ ocaml: { outdir: "out" } }, "Did you mean `ocaml.outDir`?"],
  [{ ocaml: { entries: ["src/*.eff"] } }, "no globs"],
  [{ ocaml: { build: "yes" } }, "`ocaml.build` must be true or false"],
])("refuses %j", async (options, message) => {
  await expect(pluginFor("rollup", options as Options)).rejects.toThrow(message);
});

test("every level of simplification runs, and the settings reach the compiler", async () => {
  const project = workspace(PROGRAM);
  const outputs = new Map<string, string>();
  for (const simplify of SIMPLIFY_LEVELS) {
    await esbuild.build(project, { simplify, optimize: false });
    expect((await project.node(["out/main.mjs"])).stdout).toBe("6");
    outputs.set(simplify, project.read("out/main.mjs"));
  }
  expect(outputs.get("none")).not.toBe(outputs.get("all"));
  await esbuild.build(project, { simplify: undefined });
  expect(project.read("out/main.mjs")).not.toBe(outputs.get("all"));
  expect((await esbuild.build(project, { stdlib: false })).errors.join()).toContain("`fold_left`");
});

test.each([
  [{ include: ["src/**", /lib/] }, /^$/],
  [{ include: "lib/*.eff" }, /No loader is configured for ".eff" files: src\/a.eff/],
  [{ exclude: /a\.eff$/ }, /No loader is configured for ".eff" files: src\/a.eff/],
  [{ exclude: "lib/**" }, /src\/a.eff uses lib\/b.eff, which the plugin does not compile/],
])("include and exclude: %o", async (options, errors) => {
  expect((await esbuild.build(workspace(PROGRAM), options)).errors.join()).toMatch(errors);
});

test("the cache goes where cacheDir says, and nothing else is written unasked", async () => {
  const project = workspace(PROGRAM);
  await esbuild.build(project, { cacheDir: false });
  expect(readdirSync(project.root).sort()).toEqual(["lib", "main.mjs", "out", "package.json", "src"]);
  expect(readdirSync(project.path("src"))).toEqual(["a.eff"]);
  await esbuild.build(project, { cacheDir: "kept" });
  expect(readdirSync(project.path("kept"))).not.toEqual([]);
  await esbuild.build(project);
  expect(readdirSync(project.path("node_modules/.cache/unplugin-eff"))).not.toEqual([]);
});

describe("dts", () => {
  test("writes declarations beside each file, only when they change, and never into a package", async () => {
    const project = workspace({
      ...PROGRAM,
      "main.mjs": 'import "./src/a.eff"; import "pack/c.eff";',
      "node_modules/pack/c.eff": "let c = 1",
    });
    const times = () => ["src/a.d.eff.ts", "lib/b.d.eff.ts"].map((name) => statSync(project.path(name)).ctimeMs);
    await esbuild.build(project, { dts: true });
    expect(project.read("src/a.d.eff.ts")).toContain("Adds them up.");
    expect(project.has("node_modules/pack/c.d.eff.ts")).toBe(false);
    const before = times();
    expect((await esbuild.build(project, { dts: true })).errors).toEqual([]);
    expect(times()).toEqual(before);
  });

  test("does not overwrite a file that someone else wrote", async () => {
    const project = workspace({ ...PROGRAM, "src/a.d.eff.ts": "export {};" });
    expect((await esbuild.build(project, { dts: true })).errors.join()).toContain(
      "was not written by the Eff compiler",
    );
    expect(project.read("src/a.d.eff.ts")).toBe("export {};");
  });
});

test("a library that leaves the runtime external leaves all of it", async () => {
  const project = workspace({ "a.eff": "effect Ask : int\nlet twice () = perform Ask + perform Ask" });
  const [input, external] = [project.path("a.eff"), ["unplugin-eff/runtime"]];
  const options = { cacheDir: false } as const;
  const plugins = [await pluginFor("esbuild", options)];
  const byEsbuild = await build({ entryPoints: [input], external, plugins, bundle: true, format: "esm", write: false });
  const byRollup = await (await rollup({ input, external, plugins: [await pluginFor("rollup", options)] })).generate(
    {},
  );
  for (const code of [byEsbuild.outputFiles[0]?.text, byRollup.output[0].code]) {
    expect(code).toMatch(/from ["']unplugin-eff\/runtime\/internal["']/);
  }
});
