import { expect, test } from "vitest";
import { version } from "../../package.json";
import { effc } from "../support/effc.ts";
import { filesUnder, temporaryFolder } from "../support/folders.ts";

test.each([
  ["", "A command is needed."],
  ["chek a.eff", "Did you mean check?"],
  ["run", "run needs a file."],
  ["run a", "There is no file a. Did you mean a.eff?"],
  ["run a.eff b.eff", 'no use for the argument "b.eff"'],
  ["run docs", "docs is a folder"],
  ["run a.eff --target c", '--target is one of js, ocaml, interpreter, not "c".'],
  ["run a.eff --target", "--target needs a value"],
  ["run a.eff --quiet=yes", "--quiet takes no value."],
  ["run a.eff --no-optimise", "Did you mean --no-optimize?"],
  ["check a.eff --simplify most", "--simplify is one of none, scc, dirt, types, all"],
  ["check docs", "There is no .eff file in docs."],
  ["build a.eff", "add --out DIR"],
  ["build a.eff --out o --executable", "--executable needs --target ocaml"],
  ["build a.eff --out a.eff --no-cache", "Cannot write to"],
  ["stats --no-stdlib", "stats needs a file"],
])("`effc %s` is a wrong call", async (args, message) => {
  const folder = temporaryFolder({ "a.eff": "let a = 1", "docs/notes": "" });
  const outcome = await effc(folder, args);
  expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(/^effc: .*\n$/) });
  expect(outcome.stderr).toContain(message);
  expect(filesUnder(folder)).toEqual(["a.eff", "docs/notes"]);
});

test("help and the version are no errors", async () => {
  const folder = temporaryFolder();
  const help = await effc(folder, "--help");
  expect(help.status).toBe(0);
  for (const command of ["run", "build", "check", "explain", "stats", "bench"])
    expect(help.stdout).toContain(`  ${command} `);
  expect(await effc(folder, "build --help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--watch") });
  expect(await effc(folder, "--version")).toMatchObject({ status: 0, stdout: expect.stringContaining(version) });
});

test("values that look like numbers or options stay as typed", async () => {
  const folder = temporaryFolder({ "-a.eff": "let a = 1" });
  expect(await effc(folder, "build --no-cache --out 007 -- -a.eff")).toMatchObject({ status: 0, stderr: "" });
  expect(filesUnder(folder)).toContain("007/-a.mjs");
});

test("a missing dune is named, with how to install it", async () => {
  const folder = temporaryFolder({ "a.eff": "let a = 1" });
  const outcome = await effc(folder, "run a.eff --target ocaml", { env: { PATH: folder } });
  expect(outcome).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/dune.*install/is) });
});
