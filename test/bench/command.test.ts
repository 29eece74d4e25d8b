// `effc bench` as a user calls it. No test looks at how long anything takes.
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { findBechamel } from "../../src/bench/build-ocaml.ts";
import type { Report } from "../../src/bench/report.ts";
import { benchRequest } from "../../src/cli/bench-request.ts";
import { filesUnder, temporaryFolder } from "../support/folders.ts";
import { findOnPath, lacks } from "../support/tools.ts";

const EFFC = resolve(import.meta.dirname, "../../dist/effc.js");
const BRIEFLY = "--quick --rounds 1";

async function bench(words: string, cwd = temporaryFolder(), env: Record<string, string> = {}) {
  const run = await execa(process.execPath, [EFFC, "bench", ...words.split(" ")], { cwd, env, reject: false });
  const read = (path: string): string => readFileSync(join(cwd, path), "utf8");
  return { ...run, read, saved: (): Report => JSON.parse(read("run.json")) };
}

/** An environment whose dune lists no libraries, so that Bechamel is absent even where it is installed. */
function withoutBechamel(): Record<string, string> {
  const dune = `#!/bin/sh\n[ "$1" = installed-libraries ] || exec "${findOnPath("dune")}" "$@"\n`;
  const folder = temporaryFolder({ dune });
  chmodSync(join(folder, "dune"), 0o755);
  return { PATH: `${folder}${delimiter}${process.env.PATH}` };
}

/** 20,000 list cells of three words each, and a state loop that allocates nothing for its 200,000 steps. */
function expectMinorWords({ results }: Report): void {
  const [counter, list] = results;
  expect(counter?.timings.simplified?.minorWords).toBeLessThan(1000);
  expect(list?.timings.direct?.minorWords).toBeGreaterThan(45_000);
  expect(list?.timings.direct?.minorWords).toBeLessThan(75_000);
}

describe.skipIf(lacks("ocaml"))("on OCaml", () => {
  const paper = `${BRIEFLY} --filter counter,generator_list --json run.json`;

  test("without Bechamel, the sampler measures and says how to install it", async () => {
    const run = await bench(paper, temporaryFolder(), withoutBechamel());
    expect(run.exitCode, run.stderr).toBe(0);
    expect(run.stdout).toContain("Engine: the built-in sampler");
    expect(run.stdout).toContain("opam install bechamel");
    expectMinorWords(run.saved());
  });

  test("--engine bechamel makes its absence an error", async () => {
    const { exitCode, stderr } = await bench(`${paper} --engine bechamel`, temporaryFolder(), withoutBechamel());
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining("opam install bechamel")]);
  });

  // Only opam has Bechamel, so even CI may lack it.
  test("Bechamel measures where dune finds it", async ({ skip }) => {
    skip((await findBechamel(temporaryFolder())) === null, "dune cannot find Bechamel: opam install bechamel");
    const run = await bench(paper);
    expect(run.stdout, run.stderr).toContain("Engine: Bechamel");
    expectMinorWords(run.saved());
  });
});

test("on JavaScript it writes each format, the same again from the saved run, and leaves nothing behind", async () => {
  const [folder, scratch] = [temporaryFolder(), temporaryFolder()];
  const formats = (stem: string): string => `--html ${stem}.html --svg ${stem}.svg --markdown ${stem}.md`;
  const words = `${BRIEFLY} --suite handlers --target js --filter ledger --json run.json ${formats("a")}`;
  const first = await bench(words, folder, { TMPDIR: scratch });
  expect(first.stdout, first.stderr).toMatch(/Engine: tinybench \d.*\nVersions: effc .*Node .*\nHardware: /);
  expect(Object.keys(first.saved().results[0]?.timings ?? {})).toEqual(["simplified", "direct"]);
  const second = await bench(`--from run.json ${formats("b")}`, folder);
  expect(second.stdout).toBe(first.stdout);
  for (const extension of ["html", "svg", "md"])
    expect(first.read(`b.${extension}`)).toBe(first.read(`a.${extension}`));
  expect(filesUnder(scratch)).toEqual([]);
});

describe("a user's function", () => {
  const files = {
    "mine.eff": `let squares n = print n; map (fun x -> (x, x * x)) (range 1 n)
let add x y = x + y
let crash n = 1 / n`,
    "broken.eff": 'let f n = n + "one"',
  };

  for (const target of ["js", "ocaml"]) {
    test.skipIf(target === "ocaml" && lacks("ocaml"))(`is timed in three builds on ${target}`, async () => {
      const run = await bench(
        `mine.eff --entry squares --input 50 ${BRIEFLY} --target ${target}`,
        temporaryFolder(files),
      );
      expect(run.stdout, run.stderr).toMatch(/unsimplified +unoptimised +simplified.*\n +squares 50( +[\d.]+ .?s){3}/);
    });
  }

  test.each([
    ["mine.eff --entry sqares --input 1", 2, /--entry must name a function in mine.eff .*squares/],
    ["mine.eff --entry add --input 1", 2, /add takes more arguments/],
    ["mine.eff --entry crash --input 0", 1, /crash 0 \(simplified\) failed: uncaught effect DivisionByZero/],
    ["broken.eff --entry f --input 1", 1, /broken.eff:1:15: error/],
  ])("%s fails plainly, with no time", async (words, status, message) => {
    const { exitCode, stdout, stderr } = await bench(`${words} --target js`, temporaryFolder(files));
    expect([exitCode, stdout, stderr]).toEqual([status, "", expect.stringMatching(message)]);
  });
});

test("--from refuses what is not a saved run", async () => {
  const { exitCode, stderr } = await bench(
    "--from run.json",
    temporaryFolder({ "run.json": '{"format":"effc-bench/1"}' }),
  );
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining("run.json is not a run")]);
});

test.each([
  [{ suite: "all" }, "--suite is one of paper, handlers, apps, library, compiler"],
  [{ large: true }, "--large needs --suite handlers"],
  [{ suite: "handlers", large: true, quick: true }, "--large does not go with --quick"],
  [{ entry: "f" }, "--entry needs a file"],
  [{ rounds: "1.5" }, '--rounds is a whole number, not "1.5"'],
  [{ target: "js", engine: "bechamel" }, "timed by tinybench"],
  [{ html: "no/such/page.html" }, "there is no folder no/such"],
  [{ from: "run.json", quick: true }, "--quick does not go with --from"],
])("the wrong call %j is refused before any work", (flags, message) => {
  expect(() => benchRequest(undefined, flags)).toThrow(message);
});
