import { cpSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BUNDLERS, webpackLike } from "./bundlers.ts";
import { INSTALLED, workspace } from "./workspace.ts";

const CLEAN = { errors: [], warnings: [] };

describe.each(Object.values(BUNDLERS))("$name", (bundler) => {
  test("builds a program that runs, with one runtime and one copy of each module", async () => {
    const project = workspace({
      "../common 100% é/flip.eff":
        'effect Flip : bool\nlet () = print_endline "flip"\nlet toss () = if perform Flip then 1 else 0',
      "node_modules/coins/package.json": '{ "name": "coins" }',
      "node_modules/coins/prices.eff": "effect Price : string -> int\nlet price item = perform (Price item)",
      "wide.eff": Buffer.from('\ufefflet greeting = "héllo ☃"\r\n', "utf16le"),
      "src/game.eff": `#use "../../common 100% é/flip.eff";;
        #use "../node_modules/coins/prices.eff";;
        let play () = toss () * price "tea" + toss ()
        let never_imported () = "shaken out"`,
      "main.mjs": `import { handle, provide, UnhandledEffect } from "unplugin-eff/runtime";
        import { play } from "./src/game.eff";
        import { toss } from "../common 100% é/flip.eff";
        import { price } from "./node_modules/coins/prices.eff";
        import { greeting } from "./wide.eff";
        const all = { return: (x) => [x], Flip: (_, resume) => [...resume(true), ...resume(false)] };
        console.log(greeting, JSON.stringify([handle(provide(play, { Price: () => 10 }), all)(), handle(toss, all)()]));
        try { price("tea"); } catch (error) { console.log(error instanceof UnhandledEffect, error.operation); }`,
    });
    cpSync(INSTALLED, project.path("node_modules/coins/node_modules/unplugin-eff"), { recursive: true });
    expect(await bundler.build(project)).toEqual(CLEAN);
    expect(await project.node(["out/main.mjs"])).toMatchObject({
      stderr: "",
      stdout: "flip\nhéllo ☃ [[11,10,1,0],[1,0]]\ntrue Price",
    });
    expect(project.read("out/main.mjs.map")).not.toContain("coins/node_modules");
    // In development mode, the other two keep everything.
    if (!/pack$/.test(bundler.name)) expect(project.read("out/main.mjs")).not.toContain("shaken out");
  });

  test("reports every error of a used file at its position, without a stack", async () => {
    const project = workspace({
      "main.mjs": 'import { two } from "./a.eff"; console.log(two);',
      "a.eff": '#use "b.eff";;\nlet two = one + 1',
      "b.eff": "let one = 1\nlet bad = 1 + true\nlet worse = lenght []",
    });
    const text = (await bundler.build(project)).errors.join("\n");
    // esbuild prints columns from 0.
    const [first, second] = bundler.name === "esbuild" ? [14, 12] : [15, 13];
    expect(text).toContain(`b.eff:2:${first}`);
    expect(text).toContain(`b.eff:3:${second}`);
    expect(text).toContain("let bad = 1 + true");
    expect(text).toContain("`length`");
    expect(text).not.toMatch(/^\s+at /m);
  });

  test("gives a warning once, and a run-time error names its line", async () => {
    const project = workspace({
      "main.mjs": 'import { second } from "./a.eff"; import "./lib/b.eff"; second([1]);',
      "a.eff": '#use "lib/b.eff";;\nlet second xs = first (tl xs)',
      "lib/b.eff": "(* one *)\n(* two *)\nlet first xs = match xs with x :: _ -> x",
    });
    expect(await bundler.build(project)).toEqual({ errors: [], warnings: [expect.stringContaining("b.eff:3:")] });
    const { stderr } = await project.node(["--enable-source-maps", "out/main.mjs"]);
    expect(stderr).toMatch(/^\s+at .*\blib\/b\.eff:3:/m);
  });
});

describe("queries stay the bundler's", () => {
  const source = "this is not Eff (";
  test.each([BUNDLERS.vite, BUNDLERS.webpack, BUNDLERS.rspack])("$name", async (bundler) => {
    const project = workspace({
      "a.eff": source,
      "main.mjs": `import text from "./a.eff?raw"; import url from "./a.eff?url";
        fetch(url).then((response) => response.text()).then((fetched) => console.log(text + "\\n" + fetched));`,
    });
    expect(await bundler.build(project)).toEqual(CLEAN);
    expect((await project.node(["out/main.mjs"])).stdout).toBe(`${source}\n${source}`);
  });

  test.each([BUNDLERS.esbuild, BUNDLERS.rollup, BUNDLERS.rolldown])(
    "$name, which has no use for them",
    async (bundler) => {
      const project = workspace({
        "a.eff": "let x = 1",
        "main.mjs": 'import { x } from "./a.eff?raw"; console.log(x);',
      });
      expect((await bundler.build(project)).errors.join()).toMatch(/No loader is configured|Could not (resolve|load)/);
    },
  );

  test.each(["webpack", "rspack"] as const)("%s copies the file of a `new URL`", async (name) => {
    const project = workspace({ "a.eff": source, "main.mjs": 'console.log(new URL("./a.eff", import.meta.url));' });
    const output = { path: project.path("out"), assetModuleFilename: "[name][ext]" };
    expect(await webpackLike(name, { output }).build(project)).toEqual(CLEAN);
    expect(project.read("out/a.eff")).toBe(source);
  });
});

test("webpack's disk cache does not outlive a change of our options", async () => {
  const project = workspace({
    "a.eff": "let n = length [1]",
    "main.mjs": 'import { n } from "./a.eff"; console.log(n);',
  });
  const bundler = webpackLike("webpack", { cache: { type: "filesystem", cacheDirectory: project.path("cache") } });
  expect(await bundler.build(project)).toEqual(CLEAN);
  expect((await bundler.build(project, { stdlib: false })).errors.join()).toContain("a.eff:1:9");
});
