import { cpSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BORDER, BORDER_CALLS, BORDER_RESULTS } from "./border.ts";
import { BUNDLERS, webpackLike } from "./bundlers.ts";
import { INSTALLED, workspace } from "./workspace.ts";

const CLEAN = { errors: [], warnings: [] };
const MODES = ["development", "production"] as const;

describe.each(Object.values(BUNDLERS))("$name", (bundler) => {
  test.each(MODES)("builds a program that runs, with one runtime and one copy of each module, for %s", async (mode) => {
    const production = mode === "production";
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
      "border.eff": BORDER,
      "border.mjs": BORDER_CALLS,
      "main.mjs": `import { handle, provide, UnhandledEffect } from "unplugin-eff/runtime";
        import { crossings } from "./border.mjs";
        import { play } from "./src/game.eff";
        import { toss } from "../common 100% é/flip.eff";
        import { price } from "./node_modules/coins/prices.eff";
        import { greeting } from "./wide.eff";
        const all = { return: (x) => [x], Flip: (_, resume) => [...resume(true), ...resume(false)] };
        console.log(greeting, JSON.stringify([handle(provide(play, { Price: () => 10 }), all)(), handle(toss, all)()]));
        try { price("tea"); } catch (error) { console.log(error instanceof UnhandledEffect, error.operation); }
        crossings().then((results) => console.log(JSON.stringify(results)));`,
    });
    cpSync(INSTALLED, project.path("node_modules/coins/node_modules/unplugin-eff"), { recursive: true });
    expect(await bundler.build(project, {}, { production })).toEqual(CLEAN);
    expect(await project.node(["out/main.mjs"])).toMatchObject({
      stderr: "",
      stdout: `flip\nhéllo ☃ [[11,10,1,0],[1,0]]\ntrue Price\n${JSON.stringify(BORDER_RESULTS)}`,
    });
    expect(project.read("out/main.mjs.map")).not.toContain("coins/node_modules");
    // In development mode, the other two keep everything.
    if (production || !/pack$/.test(bundler.name)) expect(project.read("out/main.mjs")).not.toContain("shaken out");
    expect(project.read("out/main.mjs").includes("function providing(")).toBe(!production);
  });

  // A minifier inlines what is used once, so a small program gets other code than a large one.
  test("a program that only passes a callback runs when minified", async () => {
    const project = workspace({
      "twice.eff": "let twice f x = f (f x)",
      "main.mjs": 'import { twice } from "./twice.eff"; console.log(twice((n) => n + 1, 0));',
    });
    expect(await bundler.build(project, {}, { production: true })).toEqual(CLEAN);
    expect(await project.node(["out/main.mjs"])).toMatchObject({ stderr: "", stdout: "2" });
  });

  test("a file reached through symbolic links is one module, also when the bundler keeps links", async () => {
    const project = workspace({
      "lib/ask.eff": 'effect Ask : int\nlet ask () = perform Ask\nlet default = 7\nlet () = print_endline "loaded"',
      "answer.eff": '#use "link/ask.eff";;\nlet answer f = handle f () + 1 with effect Ask k -> k 41',
      "main.mjs": `import { answer } from "./answer.eff";
        import { ask } from "./link/ask.eff";
        import seven, { ask as again } from "./alias.eff";
        console.log(answer(ask), ask === again, seven);`,
    });
    symlinkSync("lib", project.path("link"), "junction");
    symlinkSync("lib/ask.eff", project.path("alias.eff"));
    expect(await bundler.build(project, {}, { keepLinks: true })).toEqual(CLEAN);
    expect(await project.node(["out/main.mjs"])).toMatchObject({ stderr: "", stdout: "loaded\n42 true 7" });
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

test("esbuild's source map names files in folders whose names are special in a URL", async () => {
  const project = workspace({
    "c#/one.eff": "let one () = 1",
    "a%20b/two.eff": "let two () = 2",
    "main.mjs": 'export { one } from "./c#/one.eff"; export { two } from "./a%20b/two.eff";',
  });
  expect(await BUNDLERS.esbuild.build(project)).toEqual(CLEAN);
  expect(JSON.parse(project.read("out/main.mjs.map")).sources).toEqual(
    expect.arrayContaining(["../c%23/one.eff", "../a%2520b/two.eff"]),
  );
});

test.each(["webpack", "rspack"] as const)("%s compiles a file that a catch-all asset rule matches", async (name) => {
  const project = workspace({
    "a.eff": "let square n = n * n",
    "main.mjs": 'import { square } from "./a.eff"; console.log(square(3));',
  });
  const asset = { type: "asset", parser: { dataUrlCondition: { maxSize: 1 } }, generator: { filename: "[name][ext]" } };
  const rules = [{ oneOf: [{ exclude: [/^$/, /\.m?js$/], ...asset }] }];
  expect(await webpackLike(name, { module: { rules } }).build(project)).toEqual(CLEAN);
  expect([(await project.node(["out/main.mjs"])).stdout, project.has("out/a.eff")]).toEqual(["9", false]);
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
