import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { EFFC, effc } from "../support/effc.ts";
import { filesUnder, temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";

const TALK = `let name = perform Read;;
print_endline ("hello " ^ name);;
perform (Write ("log.txt", name)); perform (Write ("log.txt", perform Read));;
check 1;;
failwith "the end";;
print_endline "not reached"`;

describe.for(["js", "interpreter", "ocaml"])("on %s", (target) => {
  test.skipIf(target === "ocaml" && lacks("ocaml"))("a program reads, writes, prints and stops", async () => {
    const folder = temporaryFolder({ "talk.eff": TALK });
    const options = { input: "Zoë\r\n!" };
    const stderr = 'talk.eff:4:1: check: 1\nerror: uncaught effect Failure "the end"\n';
    expect(await effc(folder, `run talk.eff --target ${target}`, options)).toEqual({
      status: 1,
      stdout: `val name : string = "Zoë"\nhello Zoë\n${"- : unit = ()\n".repeat(3)}`,
      stderr,
    });
    expect(await effc(folder, `run --quiet talk.eff --target ${target}`, options)).toEqual({
      status: 1,
      stdout: "hello Zoë\n",
      stderr,
    });
    expect(readFileSync(join(folder, "log.txt"), "utf8")).toBe("Zoë!Zoë!");
  });
});

test("a program with an error does not start, and its diagnostics have no colour in a pipe", async () => {
  const folder = temporaryFolder({ "bad.eff": 'print_string "started";;\nlet n = 1 + true' });
  const outcome = await effc(folder, "run bad.eff");
  expect(outcome).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^bad\.eff:2:13: error\[type-mismatch\]/),
  });
  expect(outcome.stderr).not.toContain("\x1b");
});

test("a warning does not stop the program", async () => {
  const outcome = await effc(temporaryFolder({ "a.eff": "match 1 with 1 -> 2" }), "run a.eff");
  expect(outcome).toEqual({
    status: 0,
    stdout: "- : int = 2\n",
    stderr: expect.stringMatching(/^a\.eff:1:1: warning/),
  });
});

test("a reader that leaves early ends the program quietly", async () => {
  const cwd = temporaryFolder({ "a.eff": 'let rec talk () = print_endline "y"; talk ();; talk ()' });
  const child = execa(process.execPath, [EFFC, "run", "a.eff"], { cwd, reject: false, buffer: { stdout: false } });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await child).toMatchObject({ exitCode: 0, stderr: "" });
});

describe("the cache", () => {
  const files = { "package.json": "{}", "src/a.eff": "let total = fold_left (+) 0 (range 1 3)\nlet other = 2" };
  const RUN = "run src/a.eff --quiet --verbose";

  test("never infers or compiles the library, and nothing twice", async () => {
    const folder = temporaryFolder(files);
    expect((await effc(folder, RUN)).stderr).toMatch(
      /^cache: inference: \d+ hits, 2 misses \(total, other\)\ncache: code: \d+ hits, 2 misses \(total, other\)\n$/,
    );
    expect((await effc(folder, RUN)).stderr).toMatch(/^(cache: .*, 0 misses\n){2}$/);
    expect((await effc(folder, `${RUN} --no-cache`)).stderr).toMatch(/^(cache: .*, 2 misses .*\n){2}$/);
  });

  test("lies in the nearest package, or where it is told to, or nowhere", async () => {
    const folder = temporaryFolder(files);
    const folders = (): string[] => [
      ...new Set(filesUnder(folder).flatMap((path) => path.match(/^(.*)\/\w+\.pack$/)?.[1] ?? [])),
    ];
    await effc(folder, `${RUN} --no-cache`);
    expect(folders()).toEqual([]);
    await effc(folder, `${RUN} --cache-dir mine`);
    await effc(join(folder, "src"), "check a.eff");
    expect(folders()).toEqual(["mine", "node_modules/.cache/unplugin-eff"]);
  });

  test("warns and builds when it cannot be written", async () => {
    expect(await effc(temporaryFolder(files), "run src/a.eff --cache-dir package.json/cache")).toEqual({
      status: 0,
      stdout: "val total : int = 6\nval other : int = 2\n",
      stderr: expect.stringMatching(/^effc: warning: Cannot write the cache in .*\n$/),
    });
  });

  test("is shared by processes that run at once", async () => {
    const folder = temporaryFolder(files);
    const outcomes = await Promise.all([1, 2, 3, 4].map(() => effc(folder, "run src/a.eff")));
    expect(outcomes).toEqual(
      Array(4).fill({ status: 0, stdout: "val total : int = 6\nval other : int = 2\n", stderr: "" }),
    );
    expect((await effc(folder, "run src/a.eff --verbose")).stderr).toMatch(/^(cache: .*, 0 misses\n){2}$/);
  });
});
