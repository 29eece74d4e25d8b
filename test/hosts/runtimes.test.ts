import { describe, expect, test } from "vitest";
import { app, GREETING, installed, NODE, sources } from "./app.ts";

const FILES = {
  ...sources("c#"),
  "main.js": 'import { greeting } from "./c%23/greeting.js"; console.log(greeting([1, 2])); greeting([]);',
};
const BUN_FILES = { ...FILES, "main.js": FILES["main.js"].replace("c%23", "c#") };
const BROKEN = { "c#/greet.eff": "let greet xs = lenght xs" };
const AT_SOURCE = /^\s+at .*\bword\.eff:3:/m;

test.each([
  ["this Node", () => NODE],
  ["Node 24", () => installed("node")],
])("%s runs a program through the register entry", async (_, node) => {
  const project = app(FILES);
  const run = () => project.run(node(), "--import", "unplugin-eff/register", "main.js");
  expect(await run()).toMatchObject({ stdout: GREETING, stderr: expect.stringMatching(AT_SOURCE) });
  project.write(BROKEN);
  expect(await run()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("greet.eff:1:16: error") });
});

test("Node 24 lets CommonJS require a .eff file", async () => {
  const project = app({ ...FILES, "main.cjs": 'console.log(require("./c#/word.eff").word);' });
  const { stdout } = await project.run(installed("node"), "--import", "unplugin-eff/register", "main.cjs");
  expect(stdout).toBe("héllo😀");
});

describe("Bun", () => {
  test.each([
    ["the register entry", "unplugin-eff/register"],
    ["its own plugin", "./preload.js"],
  ])("runs a program through %s", async (_, preload) => {
    const project = app({
      ...BUN_FILES,
      "bunfig.toml": `preload = ["${preload}"]`,
      "preload.js": 'import eff from "unplugin-eff/bun"; Bun.plugin(eff({ cacheDir: false }));',
      // JavaScriptCore drops the frame of a tail call, so the failure must come from one that stays.
      "c#/word.eff":
        'effect Ask : int\nlet word = "héllo😀"\nlet first xs = 20 + (if xs = [] then 9007199254740991 else 2)',
    });
    const run = () => project.run(installed("bun"), "main.js");
    expect(await run()).toMatchObject({ stdout: GREETING, stderr: expect.stringMatching(AT_SOURCE) });
    project.write(BROKEN);
    expect(await run()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("greet.eff:1:16: error") });
  });

  test.each(["linked", "inline"])("bundles and minifies a program, with a source map that is %s", async (sourcemap) => {
    const project = app({
      ...BUN_FILES,
      "build.js": `import eff from "unplugin-eff/bun";
        const plugins = [eff({ dts: true, ocaml: true })];
        await Bun.build({ entrypoints: ["main.js"], outdir: "out", minify: true, sourcemap: "${sourcemap}", plugins });`,
    });
    const build = () => project.run(installed("bun"), "build.js");
    expect(await build()).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("word.eff:3:16: warning") });
    expect(await project.run(NODE, "--enable-source-maps", "out/main.js")).toMatchObject({
      stdout: GREETING,
      stderr: expect.stringMatching(/^\s+at .*\/c#\/word\.eff:3:/m),
    });
    for (const name of ["c#/greet.d.eff.ts", "ocaml/lib/greet.ml"]) expect(project.read(name)).toContain("greet");
    project.write(BROKEN);
    expect(await build()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("greet.eff:1:16: error") });
  });
});
