import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { execa, type ResultPromise } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { call, EFFC, effc } from "../support/effc.ts";
import { filesUnder, temporaryFolder, writeFiles } from "../support/folders.ts";
import type { Outcome } from "../support/programs.ts";
import { lacks } from "../support/tools.ts";

const FILES = {
  "src/main.eff": '#use "lib/greet.eff";;\nlet shown = greet "you"',
  "src/lib/greet.eff": 'let greet who = print_endline ("hello " ^ who)',
};

function node(folder: string, ...args: readonly string[]): Promise<Outcome> {
  return call(folder, process.execPath, args);
}

function outputs(folder: string): string[] {
  return filesUnder(join(folder, "out")).filter((path) => !/^(\.eff-|_build)/.test(path));
}

function times(folder: string): number[] {
  return outputs(folder).map((path) => statSync(join(folder, "out", path)).mtimeMs);
}

test("node runs the output as it stands, without a transcript", async () => {
  const folder = temporaryFolder(FILES);
  expect(await effc(folder, "build src/main.eff --out out")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(outputs(folder)).toEqual([
    ...["eff-runtime.d.mts", "eff-runtime.mjs", "main.d.mts", "main.mjs", "main.mjs.map"],
    ...["src/lib/greet.d.mts", "src/lib/greet.mjs", "src/lib/greet.mjs.map"],
  ]);
  expect(await node(folder, "out/main.mjs")).toEqual({ status: 0, stdout: "hello you\n", stderr: "" });
  const map = JSON.parse(readFileSync(join(folder, "out/src/lib/greet.mjs.map"), "utf8"));
  expect(map.sources).toContain("../../../src/lib/greet.eff");
});

test("a run-time error is one line, and for a caller has a stack that names the source", async () => {
  const caller = 'import { cut } from "./out/cut.mjs"; cut("");';
  const folder = temporaryFolder({
    "cut.eff": "\nlet cut s = sub s 1 1",
    "stop.eff": '#use "cut.eff";; cut ""',
    "caller.mjs": caller,
  });
  await effc(folder, "build cut.eff stop.eff --out out");
  expect(await node(folder, "out/stop.mjs")).toEqual({
    status: 1,
    stdout: "",
    stderr: "error: sub: the range is outside the string\n",
  });
  expect((await node(folder, "--enable-source-maps", "caller.mjs")).stderr).toContain(`${join(folder, "cut.eff")}:2:`);
});

test("an unchanged or failed build touches nothing, and a file no longer used goes", async () => {
  const folder = temporaryFolder(FILES);
  await effc(folder, "build src/main.eff --out out");
  const before = times(folder);
  await effc(folder, "build src/main.eff --out out --no-cache");
  writeFiles(folder, { "src/main.eff": "let shown = 1 + true" });
  expect((await effc(folder, "build src/main.eff --out out")).status).toBe(1);
  expect(times(folder)).toEqual(before);
  writeFiles(folder, { "src/main.eff": "let shown = 1" });
  await effc(folder, "build src/main.eff --out out");
  expect(outputs(folder).filter((path) => path.includes("greet"))).toEqual([]);
});

test("separate builds share a folder, and never overwrite the user's file", async () => {
  const say = (text: string): string => `let say () = print_string "${text}"`;
  const main = '#use "util.eff";; say ()';
  const folder = temporaryFolder({
    "a/one.eff": main,
    "a/util.eff": say("a"),
    "b/two.eff": main,
    "b/util.eff": say("b"),
    "own.eff": "",
    "out/own.mjs": "mine",
  });
  for (const file of ["a/one.eff", "b/two.eff"]) await effc(folder, `build ${file} --out out`);
  expect([(await node(folder, "out/one.mjs")).stdout, (await node(folder, "out/two.mjs")).stdout]).toEqual(["a", "b"]);
  expect(await effc(folder, "build own.eff --out out")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("own.mjs was not written by"),
  });
  expect(readFileSync(join(folder, "out/own.mjs"), "utf8")).toBe("mine");
});

test.skipIf(lacks("ocaml"))(
  "--executable leaves programs that later builds keep, in a project that dune builds",
  async () => {
    const folder = temporaryFolder({ ...FILES, "other.eff": 'print_string "other"' });
    const quiet = { status: 0, stdout: "", stderr: "" };
    for (const file of ["src/main.eff", "other.eff"]) {
      expect(await effc(folder, `build ${file} --out out --target ocaml --executable`)).toEqual(quiet);
    }
    expect(await call(folder, join(folder, "out/main.exe"), [])).toEqual({ ...quiet, stdout: "hello you\n" });
    expect(await call(folder, join(folder, "out/other.exe"), [])).toEqual({ ...quiet, stdout: "other" });
    expect(await call(join(folder, "out"), "dune", ["build", "--root", "."])).toEqual(quiet);
  },
);

/** `after` makes a change, waits for the watcher's words, and gives what the output then prints. */
function watching(cwd: string): { watcher: ResultPromise; after(change: () => void, words: RegExp): Promise<string> } {
  const watcher = execa(process.execPath, [EFFC, "build", "main.eff", "--out", "out", "--watch", "--verbose"], {
    cwd,
    reject: false,
  });
  onTestFinished(() => void watcher.kill());
  let said = "";
  watcher.stderr.on("data", (text) => {
    said += text;
  });
  async function after(change: () => void, words: RegExp): Promise<string> {
    said = "";
    change();
    await expect.poll(() => said, { interval: 10 }).toMatch(words);
    return (await node(cwd, "out/main.mjs")).stdout;
  }
  return { watcher, after };
}

test("--watch rebuilds the copies of a file with parameters, and so does the next process", async () => {
  const cell = (text: string) => ({
    "cell.eff": `#parameter t\nlet show (x : t) = print_string ("${text}" ^ to_string x)`,
  });
  const main = '#use "cell.eff" as A with t = int;; #use "cell.eff" as B with t = bool;; A.show 1; B.show true';
  const folder = temporaryFolder({ "main.eff": main, ...cell("a") });
  const { watcher, after } = watching(folder);
  expect(await after(() => {}, /Built/)).toBe("a1atrue");
  expect(await after(() => writeFiles(folder, cell("b")), /Built/)).toBe("b1btrue");
  watcher.kill("SIGINT");
  await watcher;
  writeFiles(folder, cell("c"));
  expect((await effc(folder, "build main.eff --out out --verbose")).stderr).toContain("3 misses (show, show, show)");
  expect((await node(folder, "out/main.mjs")).stdout).toBe("c1ctrue");
});

test("--watch lives through a broken start, an error and a lost file, keeping the last good output", async () => {
  const folder = temporaryFolder({ "app/main.eff": '#use "../lib/word.eff";; print_string word' });
  const cwd = join(folder, "app");
  const { watcher, after } = watching(cwd);
  const save = (text: string) => () => writeFiles(folder, { "lib/word.eff": text });

  expect(await after(() => {}, /missing-file.*failed/s)).toBe("");
  expect(await after(save('let word = "one"'), /Built/)).toBe("one");
  expect(await after(save('let word = "two"'), /inference: \d+ hits, 1 miss \(word\).*Built/s)).toBe("two");
  expect(await after(save("let word = 3"), /type-mismatch.*failed/s)).toBe("two");
  expect(await after(() => rmSync(join(folder, "lib"), { recursive: true }), /missing-file.*failed/s)).toBe("two");
  expect(await after(save('let word = "back"'), /Built/)).toBe("back");
  watcher.kill("SIGINT");
  expect((await watcher).exitCode).toBe(0);
  expect((await effc(cwd, "check main.eff --verbose")).stderr).toContain(" 0 misses");
});
