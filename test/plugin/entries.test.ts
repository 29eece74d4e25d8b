// The entries for hosts that take no unplugin, and `effc check --dts`. test/hosts tries the heavier hosts.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { effc } from "../support/effc.ts";
import { BUNDLERS, webpackLike } from "./bundlers.ts";
import { INSTALLED, type Workspace, workspace } from "./workspace.ts";

const PROGRAM = {
  "c# 100%/ask.eff": "effect Ask : int\n\nlet first xs = match xs with x :: _ -> x + perform Ask",
  "a.eff": '#use "c# 100%/ask.eff";;\nlet sum xs = first xs + perform Ask',
  "main.mjs": `import { provide } from "unplugin-eff/runtime";
    import { sum } from "./a.eff";
    console.log(provide(sum, { Ask: () => 20 })([2]));
    sum([]);`,
};

function cacheFiles(project: Workspace): string[] {
  const folder = project.path("node_modules/.cache/unplugin-eff");
  return readdirSync(folder).map((name) => `${name} ${statSync(join(folder, name)).ino}`);
}

describe("register", () => {
  const run = (project: Workspace) => project.node(["--import", "unplugin-eff/register", "main.mjs"]);

  test("runs a program, warns once, names the line of a run-time error, and fills the plugin's cache", async () => {
    const project = workspace(PROGRAM);
    const { stdout, stderr } = await run(project);
    expect(stdout).toBe("42");
    expect(stderr.match(/ask\.eff:3:\d+: warning/g)).toHaveLength(1);
    expect(stderr).toMatch(/^\s+at .*c# 100%\/ask\.eff:3:/m);
    const cached = cacheFiles(project);
    await BUNDLERS.esbuild.build(project);
    expect([cached.length > 0, cacheFiles(project)]).toEqual([true, cached]);
  });

  test("stops at a compile error, with its diagnostic and no stack", async () => {
    const { exitCode, stderr } = await run(workspace({ ...PROGRAM, "a.eff": "let sum xs = lenght xs" }));
    expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/a\.eff:1:14: error.*`length`/s)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe.each(["webpack", "rspack"] as const)("the loader, in %s", (name) => {
  const withLoader = (options: object) =>
    webpackLike(name, { plugins: [], module: { rules: [{ test: /\.eff$/, loader: "unplugin-eff/loader", options }] } });

  test("builds a program that runs, with warnings, source maps and declarations", async () => {
    const project = workspace(PROGRAM);
    expect(await withLoader({ dts: true }).build(project)).toEqual({
      errors: [],
      warnings: [expect.stringContaining("ask.eff:3:")],
    });
    expect(await project.node(["--enable-source-maps", "out/main.mjs"])).toMatchObject({
      stdout: "42",
      stderr: expect.stringMatching(/^\s+at .*ask\.eff.*:3:/m),
    });
    expect(project.read("a.d.eff.ts")).toContain("sum");
  });

  test("reports errors in the source and in its options", async () => {
    const project = workspace({ ...PROGRAM, "a.eff": "let sum xs = lenght xs" });
    expect((await withLoader({}).build(project)).errors.join()).toContain("a.eff:1:14");
    expect((await withLoader({ ocaml: true }).build(project)).errors.join()).toContain("There is no option `ocaml`");
  });
});

test("effc check --dts writes what the plugin writes, for used files too, and tsc passes", async () => {
  const project = workspace({
    ...PROGRAM,
    "main.mts": PROGRAM["main.mjs"].replace("sum([]);", "// @ts-expect-error\nprovide(sum, { Ask: () => true });"),
  });
  const declarations = () => ["a.d.eff.ts", "c# 100%/ask.d.eff.ts"].map(project.read);
  expect((await effc(project.root, "check a.eff --dts")).status).toBe(0);
  const written = declarations();
  const tsc = join(INSTALLED, "../typescript/bin/tsc");
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--allowArbitraryExtensions"];
  expect(await project.node([tsc, ...flags, "main.mts"])).toMatchObject({ exitCode: 0, stdout: "" });
  await BUNDLERS.esbuild.build(project, { dts: true });
  expect(declarations()).toEqual(written);
});
