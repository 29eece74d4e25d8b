import { chmodSync, statSync } from "node:fs";
import { delimiter } from "node:path";
import { setTimeout } from "node:timers/promises";
import { execa } from "execa";
import { describe, expect, onTestFinished, test } from "vitest";
import { lacks } from "../support/tools.ts";
import { BUNDLERS } from "./bundlers.ts";
import { type Workspace, workspace } from "./workspace.ts";

const { esbuild } = BUNDLERS;
const PROGRAM = {
  "main.mjs": 'import { double } from "./a.eff"; console.log(double(2));',
  "a.eff": "let double x = 2 * x",
  "native/extra.eff": '#use "../a.eff";;\nlet answer () = double 21',
};
const ONE_OFF = `import { build } from "esbuild"; import eff from "unplugin-eff/esbuild";
  const plugins = [eff({ ocaml: { build: true } })];
  await build({ entryPoints: ["main.mjs"], bundle: true, write: false, plugins }).catch(() => process.exit(1));`;

test.each(Object.values(BUNDLERS))("$name writes the project, and fails on an error in an entry", async (bundler) => {
  const project = workspace(PROGRAM);
  const options = { ocaml: { outDir: project.path("ocaml"), entries: [project.path("native")] } };
  expect(await bundler.build(project, options)).toEqual({ errors: [], warnings: [] });
  const good = project.read("ocaml/lib/extra.ml");
  expect(good).toContain("answer");
  expect(["ocaml/dune-project", "ocaml/lib/a.ml", "ocaml/_build"].map(project.has)).toEqual([true, true, false]);

  project.write({ "native/extra.eff": "\nlet answer () = nothing" });
  expect((await bundler.build(project, options)).errors.join()).toContain("extra.eff:2:");
  expect(project.read("ocaml/lib/extra.ml")).toBe(good);
});

test("unchanged files are not rewritten, stale ones go, and other people's stay", async () => {
  const project = workspace({ ...PROGRAM, "ocaml/notes.txt": "mine" });
  await esbuild.build(project, { ocaml: { entries: ["native/extra.eff"] } });
  const before = statSync(project.path("ocaml/lib/a.ml")).ctimeMs;
  await esbuild.build(project, { ocaml: true });
  expect(statSync(project.path("ocaml/lib/a.ml")).ctimeMs).toBe(before);
  expect(["ocaml/lib/extra.ml", "ocaml/notes.txt"].map(project.has)).toEqual([false, true]);

  project.write({ "ocaml/lib/extra.ml": "(* mine *)" });
  const { errors } = await esbuild.build(project, { ocaml: { entries: ["native"] } });
  expect(errors.join()).toContain("extra.ml was not written by the Eff compiler");
  expect(project.read("ocaml/lib/extra.ml")).toBe("(* mine *)");
});

test("an entry that does not exist is named", async () => {
  const { errors } = await esbuild.build(workspace(PROGRAM), { ocaml: { entries: ["nowhere.eff"] } });
  expect(errors.join()).toContain("nowhere.eff");
});

test("a missing dune is named, with the command that installs it", async () => {
  const project = workspace({
    ...PROGRAM,
    "build.mjs": ONE_OFF,
  });
  const run = await project.node(["build.mjs"], { PATH: project.root });
  expect(run).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(/dune.*install/s) });
  expect(run.stderr).not.toMatch(/^\s+at /m);
});

test.skipIf(lacks("ocaml"))(
  "dune builds the project with the user's OCaml in it, and its failure is reported",
  async () => {
    const project = workspace({
      ...PROGRAM,
      "ocaml/app/dune": "(executable (name app) (libraries eff_modules))",
      "ocaml/app/app.ml": "let () = print_int (Eff_modules.Extra.answer ())",
    });
    const options = { ocaml: { entries: ["native"], build: true } };
    expect(await esbuild.build(project, options)).toEqual({ errors: [], warnings: [] });
    expect((await execa(project.path("ocaml/_build/default/app/app.exe"))).stdout).toBe("42");
    project.write({ "native/extra.eff": "let renamed () = 42" });
    expect((await esbuild.build(project, options)).errors.join()).toContain("Unbound value Eff_modules.Extra.answer");
  },
);

/** Each starts a watch session and defines `close`. */
const SESSIONS = {
  esbuild: `const context = await (await import("esbuild")).context({ entryPoints: ["main.mjs"], bundle: true, write: false, plugins });
    await context.watch();
    const close = () => context.dispose();`,
  rollup: `const watcher = (await import("rollup")).watch({ input: "main.mjs", output: { dir: "out" }, plugins });
    const close = () => watcher.close();`,
  rolldown: `const watcher = (await import("rolldown")).watch({ input: "main.mjs", output: { dir: "out" }, plugins });
    const close = () => watcher.close();`,
  vite: `const server = await (await import("vite")).createServer({ plugins, server: { port: 0, host: "127.0.0.1" } });
    await server.listen();
    const close = () => server.close();`,
  webpack: `const config = { mode: "development", entry: "./main.mjs", plugins };
    const watching = (await import("webpack")).default(config).watch({}, () => {});
    const close = () => watching.close(() => {});`,
};

/** Stands in for dune: notes each build and any overlap, then fails or waits if a file tells it to. */
function mockDune(project: Workspace): string {
  const at = (name: string): string => `"${project.path(name)}"`;
  project.write({
    "bin/ocamlopt": "#!/bin/sh\necho 4.13.1",
    "bin/dune": `#!/bin/sh
      [ "$1" = build ] || { echo 2.9.3; exit; }
      kill -0 "$(cat ${at("running")} 2>/dev/null)" 2>/dev/null && echo overlap >> ${at("dune.log")}
      echo $$ > ${at("running")}
      [ -e ${at("hang")} ] && { echo $$ > ${at("pid")}; exec sleep 200; }
      sleep 0.2
      cat ${at("ocaml/lib")}/*.ml > ${at("dune.saw")}
      [ ! -e ${at("fail")} ] || { echo "the mock was told to fail" >&2; exit 1; }`,
  });
  for (const name of ["bin/dune", "bin/ocamlopt"]) chmodSync(project.path(name), 0o755);
  return project.path("bin") + delimiter + process.env.PATH;
}

describe.skipIf(process.platform === "win32")("watching ocaml.entries", () => {
  test.each(Object.entries(SESSIONS))(
    "%s follows them, and closing leaves no watcher or child",
    async (name, session) => {
      const project = workspace({
        ...PROGRAM,
        "native/extra.eff": "let broken = (",
        "watch.mjs": `import eff from "unplugin-eff/${name}";
        const plugins = [eff({ ocaml: { entries: ["native"], build: true } })];
        ${session}
        process.stdin.resume().on("end", close);`,
      });
      const env = { PATH: mockDune(project) };
      const child = execa(process.execPath, ["watch.mjs"], {
        cwd: project.root,
        env,
        reject: false,
      });
      onTestFinished(() => void child.kill("SIGKILL"));
      let stderr = "";
      child.stderr.on("data", (chunk) => {
        stderr += chunk;
      });
      const duneSees = (text: string) => expect.poll(() => project.read("dune.saw")).toContain(text);

      await expect.poll(() => stderr).toContain("extra.eff:1:");
      project.write({ "native/extra.eff": "let repaired = 1" });
      await duneSees("repaired");
      project.write({ "native/deeper/more.eff": "let added = 1" });
      await duneSees("added");
      for (let n = 0; n <= 5; n++) {
        project.saveByRename("native/extra.eff", `let saved_${n} = 1`);
        await setTimeout(60);
      }
      await duneSees("saved_5");
      project.write({ fail: "" });
      project.remove("native/deeper");
      await expect.poll(() => stderr).toContain("the mock was told to fail");
      await expect.poll(() => project.has("ocaml/lib/more.ml")).toBe(false);

      project.write({ hang: "", "native/extra.eff": "let last = 1" });
      await expect.poll(() => project.read("pid")).toMatch(/\d\n/);

      // A one-off build of the same folder writes its files, then waits for the watcher's dune to end.
      for (const file of ["hang", "fail"]) project.remove(file);
      project.write({ "build.mjs": ONE_OFF });
      const oneOff = project.node(["build.mjs"], env);
      await expect.poll(() => project.has("ocaml/lib/extra.ml")).toBe(false);
      await setTimeout(300);

      child.stdin.end();
      await expect.poll(() => child.exitCode).toBe(0);
      expect(() => process.kill(Number(project.read("pid")), 0)).toThrow("ESRCH");
      expect(await oneOff).toMatchObject({ exitCode: 0, stderr: "" });
      expect(project.read("dune.log")).toBe("");
    },
  );
});

test.skipIf(lacks("ocaml"))(
  "`ocaml.libraries` lets an external call the user's own library, under a prefix",
  async () => {
    const project = workspace({
      "main.mjs": 'import "./a.eff";',
      "a.eff": 'external abs : int -> int = { js = "Math.abs"; ocaml = "Sums.size" }\nlet answer () = abs (-42)',
      "ocaml/sums/dune": "(library (name sums) (public_name shop_modules.sums))",
      "ocaml/sums/sums.ml": "let size = abs",
      "ocaml/app/dune": "(executable (name app) (libraries shop_modules))",
      "ocaml/app/app.ml": "let () = print_int (Shop_modules.A.answer ())",
    });
    const ocaml = { build: true, prefix: "shop", libraries: ["sums"] };
    expect(await esbuild.build(project, { ocaml })).toEqual({ errors: [], warnings: [] });
    expect((await execa(project.path("ocaml/_build/default/app/app.exe"))).stdout).toBe("42");
  },
);
