import { symlinkSync } from "node:fs";
import { join, win32 } from "node:path";
import { expect, test } from "vitest";
import { emitJs, emitJsModule } from "../../src/driver/emit-js.ts";
import { emitOcaml } from "../../src/driver/emit-ocaml.ts";
import { outputNames } from "../../src/driver/output-names.ts";
import { modulePaths } from "../../src/host/disk-host.ts";
import { openProject } from "../../src/host/project.ts";
import { temporaryFolder, writeFiles } from "../support/folders.ts";
import { checkProgram, runProgram } from "../support/programs.ts";

test("a cycle lists its files, and no others", () => {
  const { diagnostics } = checkProgram({
    "main.eff": '#use "a.eff";;',
    "a.eff": '#use "sub/b.eff";;\nlet a = 1',
    "sub/b.eff": '\n#use "../a.eff";;\nlet b = a',
  });
  expect(diagnostics).toMatchObject([{ code: "use-cycle", file: "sub/b.eff", line: 2, column: 6 }]);
  expect(diagnostics[0]?.message).toContain(": a.eff -> sub/b.eff -> a.eff.");
});

test("a missing file is reported once, is watched for, and hides no independent error", () => {
  const program = checkProgram({
    "main.eff": '#use "lib";;\nlet a = helper (Thing 1)\nlet b = 1 + true',
    "lib.eff": "",
  });
  expect(program.diagnostics).toMatchObject([
    { code: "missing-file", line: 1, hint: 'Did you mean "lib.eff"?' },
    { code: "type-mismatch", line: 3 },
  ]);
  expect(program.files).toEqual(["main.eff", "lib"]);
});

test("a used file sees neither its user nor its user's other files, and is seen only after its #use", () => {
  const { diagnostics } = checkProgram({
    "main.eff": 'let early = a;;\n#use "a.eff";;\n#use "b.eff";;',
    "a.eff": "let a = 1",
    "b.eff": "let b = a\nlet c = early",
  });
  expect(diagnostics.map(({ file, line }) => `${file}:${line}`)).toEqual(["b.eff:1", "b.eff:2", "main.eff:1"]);
});

test.each(["js", "interpreter"] as const)("#quit in a used file ends the whole program on %s", async (target) => {
  const source = {
    "main.eff": '#use "a.eff";;\n#use "b.eff";;\nprint_string "main"',
    "a.eff": 'print_string "a";;\n#quit;;\nprint_string "late"',
    "b.eff": 'print_string "b"',
  };
  expect(await runProgram(source, { target })).toEqual({ status: 0, stdout: "a", stderr: "" });
});

test("#help lists the directives", async () => {
  expect((await runProgram("#help;;")).stdout).toMatch(/^(?=.*#use)(?=.*#type)(?=.*#quit)/s);
});

test("a long chain of files that each use the last two is neither deep nor exponential", async () => {
  const files = Array.from({ length: 300 }, (_, n) => [
    `m${n}.eff`,
    n < 2 ? `let v${n} = 0` : `#use "m${n - 1}.eff";; #use "m${n - 2}.eff";; let v${n} = v${n - 1} + 1`,
  ]);
  const source = { "main.eff": '#use "m299.eff";; v299 + v0', ...Object.fromEntries(files) };
  expect((await runProgram(source)).stdout).toBe("- : int = 298\n");
});

test("for a bundler, a module's code does not depend on how its users fix its weak variables", () => {
  const used = "let same = id id";
  const options = { runtime: "runtime", importOf: (id: string) => `./${id}` };
  const alone = emitJsModule(checkProgram({ "used.eff": used }), "used.eff", options);
  const program = checkProgram({ "main.eff": '#use "used.eff";; let n = same abs 1', "used.eff": used });
  expect(emitJsModule(program, "main.eff", options).diagnostics).toEqual([]);
  expect(emitJsModule(program, "used.eff", options)).toEqual(alone);
});

test("a file reached by a link, a backslash or an absolute path is one module, and no output shows where it is", () => {
  const top = temporaryFolder({
    "outside/real.eff": '#use "next.eff";; effect E : int',
    "outside/next.eff": "let n = 1",
  });
  const main = `#use "link.eff";; #use "..\\\\outside\\\\real.eff";; #use ${JSON.stringify(join(top, "outside/real.eff"))};;`;
  writeFiles(top, { "root/main.eff": `${main} let f = function 0 -> n` });
  symlinkSync("../outside/real.eff", join(top, "root/link.eff"));
  const program = openProject({ root: join(top, "root"), cacheDir: null }).check(["main.eff"]);
  expect(program.modules.map(({ id }) => id)).toEqual(["../outside/next.eff", "../outside/real.eff", "main.eff"]);
  const files = [...emitJs(program).files, ...emitOcaml(program).files];
  expect(files.map(({ path }) => path)).toContain("_outside/outside/real.mjs");
  // The main file's map holds its text, in which the path is written.
  expect(files.filter(({ path, text }) => path.includes("..") || text.includes(top)).map(({ path }) => path)).toEqual([
    "main.mjs.map",
  ]);
});

test("a folder where a file should be is named as such", () => {
  const root = temporaryFolder({ "main.eff": '#use "lib";;', "lib/a.eff": "" });
  const { diagnostics } = openProject({ root, cacheDir: null }).check(["main.eff"]);
  expect(diagnostics).toMatchObject([{ code: "unreadable-file", message: expect.stringContaining("it is a folder") }]);
});

test.each([
  ["C:\\work\\app\\src\\a.eff", "src/a.eff"],
  ["C:\\b.eff", "../../b.eff"],
  ["D:\\lib\\c.eff", "../../../D:/lib/c.eff"],
])("the Windows path %s is the module %s", (path, id) => {
  const { idOf, pathOf } = modulePaths("C:\\work\\app", win32);
  expect([idOf(path), pathOf(id)]).toEqual([id, path]);
});

test("output names are short where they can be, and never collide", () => {
  const entries = ["src/main.eff", "x/a/list.eff", "x/b/list.eff", "eff-runtime.eff", "v1.2.eff"];
  const used = ["lib/list.eff", "Main.eff", "../main.eff"];
  const nameOf = outputNames(entries, [...used, ...entries], ["eff-runtime"]);
  expect(entries.map(nameOf)).toEqual(["main", "a/list", "b/list", "eff-runtime-2", "v1.2"]);
  expect(used.map(nameOf)).toEqual(["lib/list", "Main-2", "_outside/main"]);
});
