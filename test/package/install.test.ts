// The packed package, installed by npm in an empty project outside the checkout.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { execa } from "execa";
import { publint } from "publint";
import { afterAll, beforeAll, expect, test } from "vitest";
import { filesUnder, writeFiles } from "../support/folders.ts";
import { KIT, KIT_OUTPUT, KIT_REPORT, KIT_USER, under } from "../support/kit.ts";
import { locked, npmInstall, pack } from "../support/packed.ts";
import { lacks } from "../support/tools.ts";

const checkout = resolve(import.meta.dirname, "../..");
const folder = mkdtempSync(join(tmpdir(), "eff-install-"));
const run = execa({ cwd: folder, env: { NO_COLOR: "1" } });
const npx = (...args: string[]) => run("npx", ["--no", "--", ...args]);
let tarball = "";

const FILES = {
  "package.json": '{ "name": "empty", "private": true }',
  "coins.eff": `effect Flip : bool
    let toss () = if perform Flip then "heads" else "tails"
    let both () = handle [toss ()] with effect Flip k -> k true @ k false`,
  "script.eff": '#use "coins.eff";;\nboth ()',
  "main.mts": `import { provide } from "unplugin-eff/runtime";
    import { both, toss } from "./coins.eff";
    console.log(both().join(), provide(toss, { Flip: () => false })());`,
  "build.mjs": `import { build } from "esbuild";
    import eff from "unplugin-eff/esbuild";
    const plugins = [eff({ dts: true, ocaml: true })];
    await build({ entryPoints: ["main.mts"], outfile: "out.mjs", bundle: true, format: "esm", plugins });`,
  "vite.config.mts": `import eff from "unplugin-eff/vite";
    import { defineConfig } from "vite";
    export default defineConfig({ plugins: [eff({ simplify: "all" })], build: { lib: { entry: "main.mts", formats: ["es"] } } });`,
  "api.mts": `import { compile } from "unplugin-eff";
    import eff, { type Options } from "unplugin-eff/esbuild";
    const line: number | undefined = compile("let x = 1").diagnostics[0]?.line;
    // @ts-expect-error
    const options: Options = { simplify: "most" };
    console.log(line, eff(options).name);`,
};

beforeAll(async () => {
  tarball = await pack(folder);
  writeFiles(folder, { ...FILES, ...KIT_USER, ...under("kit", KIT) });
  await run("npm", ["pack", "./kit"]);
  rmSync(join(folder, "kit"), { recursive: true });
  await npmInstall(folder, tarball, "./kit-1.0.0.tgz", locked("esbuild"), locked("vite"), locked("@types/node"));
  await run(process.execPath, ["build.mjs"]);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("publint has nothing to say", async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer }, strict: true });
  expect(messages).toEqual([]);
});

test("every link in its pages leads to a file that it holds, and to a heading there", () => {
  const root = join(folder, "node_modules/unplugin-eff");
  const prose = (path: string) => readFileSync(path, "utf8").replace(/^```.*?^```/gms, "");
  const anchors = (path: string) =>
    [...prose(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const pages = filesUnder(root).filter((path) => path.endsWith(".md") && !path.includes("node_modules"));
  const links = pages.flatMap((page) =>
    [...prose(join(root, page)).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => ({ page, link })),
  );
  const broken = links.filter(({ page, link }) => {
    const [path, anchor] = link.split("#");
    const file = path === "" ? join(root, page) : join(root, dirname(page), path);
    return !existsSync(file) || (anchor !== undefined && !anchors(file).includes(anchor));
  });
  expect(links).toContainEqual({ page: "README.md", link: "docs/language.md" });
  expect(broken).toEqual([]);
});

test("esbuild and Vite build an import of a .eff file", async () => {
  await npx("vite", "build");
  for (const file of ["out.mjs", "dist/empty.mjs"])
    expect((await run(process.execPath, [file])).stdout).toBe("heads,tails tails");
});

test("the type declarations hold up, with only the bundlers in use installed", async () => {
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--allowArbitraryExtensions", "--types", "node"];
  const tsc = join(checkout, "node_modules/typescript/bin/tsc");
  const checked = await run(process.execPath, [tsc, ...flags, "main.mts", "api.mts", "vite.config.mts"], {
    reject: false,
  });
  expect(checked).toMatchObject({ exitCode: 0, stdout: "" });
});

test("every entry loads, also where its bundler is not installed", async () => {
  const entries = ["", "/runtime", "/esbuild", "/vite", "/rollup", "/rolldown", "/webpack", "/rspack", "/bun"];
  const script = `for (const entry of ${JSON.stringify(entries)}) console.log(Object.keys(await import("unplugin-eff" + entry)).join());`;
  const [root, runtime, ...bundlers] = (
    await run(process.execPath, ["--input-type=module", "-e", script])
  ).stdout.split("\n");
  expect(root).toContain("compile");
  expect(runtime).toBe("UnhandledEffect,currentSignal,handle,iterate,iterateAsync,provide,provideAsync");
  expect(bundlers).toEqual(Array(7).fill("default,module.exports"));
});

test("require gives each entry's function, which is also its own `default`", async () => {
  const script = `for (const name of ["esbuild", "vite", "rollup", "rolldown", "webpack", "rspack", "bun", "loader"]) {
    const eff = require("unplugin-eff/" + name);
    console.log(typeof eff, eff.default === eff);
  }`;
  expect((await run(process.execPath, ["-e", script])).stdout.split("\n")).toEqual(Array(8).fill("function true"));
});

test("a package of .eff files works under the register entry, and under effc", async () => {
  const node = (...args: string[]) => run(process.execPath, args);
  const effc = (...args: string[]) => node("node_modules/unplugin-eff/dist/effc.js", ...args);
  expect(await node("--import", "unplugin-eff/register", "shop.mjs")).toMatchObject({ stdout: KIT_OUTPUT, stderr: "" });
  for (const target of ["js", "interpreter"]) {
    expect((await effc("run", "src/report.eff", "--quiet", "--target", target)).stdout).toBe(KIT_REPORT);
  }
  await effc("build", "src/report.eff", "--out", "built");
  expect((await node("built/report.mjs")).stdout).toBe(KIT_REPORT);
});

for (const target of ["js", "ocaml"]) {
  test.skipIf(target === "ocaml" && lacks("ocaml"))(`effc run --target ${target}`, async () => {
    const stdout = '- : string list = ["heads"; "tails"]';
    expect(await npx("effc", "run", "script.eff", "--target", target)).toMatchObject({ stdout, stderr: "" });
  });
}

test.skipIf(lacks("ocaml"))("dune builds the plugin's project without a warning", async () => {
  expect(await run("dune", ["build", "--root", "."], { cwd: join(folder, "ocaml") })).toMatchObject({
    stdout: "",
    stderr: "",
  });
});

test.skipIf(lacks("ocaml"))("effc bench --quick finds its programs", async () => {
  expect((await npx("effc", "bench", "--quick", "--filter", "count")).stdout).toMatch(/count.*\d\.\d/);
});
