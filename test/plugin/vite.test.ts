import { createLogger, createServer, type ViteDevServer } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import type { Options } from "../../plugin/options.ts";
import { openPage } from "../support/browser.ts";
import { lacks } from "../support/tools.ts";
import { pluginFor, type Workspace, workspace } from "./workspace.ts";

const ASKING = "effect Ask : int\nlet twice () = perform Ask + perform Ask";
const HTML = '<p></p><script type="module" src="/main.js"></script>';
const CONFIG = 'import eff from "unplugin-eff/vite"; export default { plugins: [eff({ ocaml: true })] };';

async function serve(project: Workspace, options?: Options, bundledDev = false): Promise<ViteDevServer> {
  const server = await createServer({
    root: project.root,
    configFile: false,
    customLogger: createLogger("silent"),
    plugins: [await pluginFor("vite", options)],
    experimental: { bundledDev },
    server: { port: 0, host: "127.0.0.1" },
  });
  onTestFinished(() => server.close());
  return server.listen();
}

const addressOf = (server: ViteDevServer): string => server.resolvedUrls?.local[0] ?? "";

describe.skipIf(lacks("chromium"))("the development server, in Chromium", () => {
  test("shows errors in the overlay, and updates the page when any used file changes", async () => {
    const leaf = "../outside/c.eff";
    const project = workspace({
      "index.html": HTML,
      "main.js": `import { top } from "./a.eff";
        document.querySelector("p").textContent = top();
        import.meta.hot.accept();`,
      "a.eff": '#use "b.eff";;\nlet top () = middle () + true',
      "b.eff": `#use "${leaf}";;\nlet middle () = leaf () + 10`,
    });
    const server = await serve(project, { ocaml: true });
    const { page } = await openPage();
    const overlay = page.locator("vite-error-overlay");
    const fails = (text: string) => overlay.locator(".message-body", { hasText: text }).waitFor();
    async function shows(n: number): Promise<void> {
      await page.locator("p", { hasText: new RegExp(`^${n}$`) }).waitFor();
      await overlay.waitFor({ state: "detached" });
    }

    await page.goto(addressOf(server));
    await fails("b.eff:1:");
    project.write({ [leaf]: "let leaf () = 1" });
    await overlay.locator(".file", { hasText: `${project.path("a.eff")}:2:` }).waitFor();
    await fails("a.eff:2:26");
    project.write({ "a.eff": '#use "b.eff";;\nlet top () = middle () + 100' });
    await shows(111);

    await page.evaluate("window.sameVisit = true");
    project.write({ [leaf]: "let leaf () = 2" });
    await shows(112);
    project.saveByRename(leaf, "let leaf () = 3");
    await shows(113);
    for (let n = 980; n <= 1000; n++) project.write({ [leaf]: `let leaf () = ${n}` });
    await shows(1110);
    await expect.poll(() => project.read("ocaml/lib/c.ml")).toContain("1000");

    project.write({ [leaf]: "let leaf () = (" });
    await fails("c.eff:1:");
    expect(await page.locator("body > p").textContent()).toBe("1110");
    project.write({ [leaf]: "let leaf () = 4" });
    await shows(114);
    expect(await page.evaluate("window.sameVisit")).toBe(true);

    project.remove("../outside");
    await fails("b.eff:1:");
    project.write({ [leaf]: "let leaf () = 5" });
    await shows(115);
    project.write({ [leaf]: "let leaf () = 6" });
    await shows(116);
  });

  test("when it bundles, follows every used file, and keeps the dune project up to date", async () => {
    const project = workspace({
      "index.html": HTML,
      "main.js": 'import { greet } from "./greet.eff"; document.querySelector("p").textContent = greet("!");',
      "greet.eff": '#use "word.eff";;\nlet greet name = word ^ name',
      "word.eff": 'let word = "before"',
    });
    const server = await serve(project, { ocaml: true }, true);
    const { page } = await openPage();
    const shows = (text: string) => page.locator("p", { hasText: text }).waitFor();
    await page.goto(addressOf(server));
    await shows("before!");
    project.write({ "word.eff": 'let word = "after"' });
    await shows("after!");
    project.write({ "word.eff": '#use "later/b.eff";;\nlet word = late' });
    await page.locator("vite-error-overlay").waitFor();
    project.write({ "later/b.eff": 'let late = "late"' });
    await shows("late!");
    await expect.poll(() => project.read("ocaml/lib/b.ml")).toContain("late");
  });

  test("a pre-bundled dependency shares its .eff files and the runtime with the page", async () => {
    const project = workspace({
      "node_modules/asking/package.json": '{ "name": "asking", "type": "module", "main": "index.js" }',
      "node_modules/asking/index.js":
        'export { twice } from "./ask.eff"; export { provide } from "unplugin-eff/runtime";',
      "node_modules/asking/ask.eff": ASKING,
      "a.eff": '#use "node_modules/asking/ask.eff";;\nlet thrice () = twice () + perform Ask',
      "index.html": HTML,
      "main.js": `import * as packaged from "asking";
        import { twice } from "asking/ask.eff";
        import { provide } from "unplugin-eff/runtime";
        import { thrice } from "./a.eff";
        import text from "./a.eff?raw";
        import url from "./a.eff?url";
        const fetched = await (await fetch(url)).text();
        const same = [packaged.twice === twice, packaged.provide === provide, text === fetched];
        document.querySelector("p").textContent = [provide(thrice, { Ask: () => 7 })(), text.slice(0, 4), same];`,
    });
    const server = await serve(project);
    const { page, errors } = await openPage();
    await page.goto(addressOf(server));
    expect(await page.locator("p:not(:empty)").textContent()).toBe("21,#use,true,true,true");
    expect(errors).toEqual([]);
    await expect.poll(() => project.has("node_modules/.vite/deps/asking.js")).toBe(true);
  });
});

test.each([false, true])("closing the server lets the process end, with bundledDev %s", async (bundledDev) => {
  const project = workspace({
    "index.html": HTML,
    "main.js": 'import "./a.eff";',
    "a.eff": "let a = 1",
    "serve.mjs": `import { existsSync } from "node:fs";
      import { setTimeout } from "node:timers/promises";
      import eff from "unplugin-eff/vite";
      import { createServer } from "vite";
      const plugins = [eff({ ocaml: { entries: ["a.eff"] } })];
      const server = await createServer({ plugins, experimental: { bundledDev: ${bundledDev} }, server: { host: "127.0.0.1", port: 0 } });
      await server.listen();
      while (!existsSync("ocaml/lib/a.ml")) await setTimeout(20);
      await server.close();`,
  });
  expect(await project.node(["serve.mjs"])).toMatchObject({ exitCode: 0, stderr: "" });
});

test("the server compiles no file that it would refuse to serve", async () => {
  const project = workspace({ "open.eff": 'let word = "public"', "../closed.eff": 'let word = "private"' });
  const server = await serve(project);
  const get = async (name: string) => (await fetch(`${addressOf(server)}@fs${project.path(name)}?import`)).text();
  expect(await get("open.eff")).toContain('"public"');
  expect(await get("../closed.eff")).not.toContain('"private"');
});

describe("on the server side", () => {
  const files = {
    "a.eff": '#use "b.eff";;\nlet answer () = twice () + bonus ()',
    "b.eff": `${ASKING}\nlet bonus () = 1`,
    "entry.js": `import { provide } from "unplugin-eff/runtime";
      import { answer } from "./a.eff";
      export const result = provide(answer, { Ask: () => 20 })();`,
    "vite.config.mjs": CONFIG,
  };

  test("modules load, and load again after a used file changes", async () => {
    const project = workspace(files);
    const server = await serve(project);
    const result = async () => (await server.ssrLoadModule("/entry.js")).result;
    expect(await result()).toBe(41);
    project.write({ "b.eff": `${ASKING}\nlet bonus () = 2` });
    await expect.poll(result).toBe(42);
  });

  test("`vite build --ssr` makes a module that Node runs", async () => {
    const project = workspace(files);
    expect(await project.node(["../../node_modules/vite/bin/vite.js", "build", "--ssr", "entry.js"])).toMatchObject({
      exitCode: 0,
      stderr: "",
    });
    expect((await project.node(["-e", 'import("./dist/entry.mjs").then((m) => console.log(m.result))'])).stdout).toBe(
      "41",
    );
    expect(project.has("ocaml/lib/a.ml")).toBe(true);
  });

  test("vitest imports .eff files, and leaves the dune project alone", async () => {
    const project = workspace({
      ...files,
      "a.test.js": `import { expect, test } from "vitest";
        import { UnhandledEffect } from "unplugin-eff/runtime";
        import { answer } from "./a.eff";
        import { result } from "./entry.js";
        test("provided", () => expect(result).toBe(41));
        test("unhandled", () => expect(answer).toThrow(UnhandledEffect));`,
    });
    const run = await project.node(["../../node_modules/vitest/vitest.mjs", "run"]);
    expect(run).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("2 passed") });
    expect(project.has("ocaml")).toBe(false);
  });
});
