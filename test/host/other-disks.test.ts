// What macOS and Windows do differently, played by a stand-in for `node:fs` over this machine's disk.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { writeIfChanged, writeOutputs } from "../../src/host/output.ts";
import { filesUnder, temporaryFolder } from "../support/folders.ts";

const disk = vi.hoisted(() => ({ refusals: [] as string[] }));

vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const { basename, dirname, join } = await import("node:path");
  /** The path as the disk spells it, as far as it exists. */
  function stored(path: string): string {
    if (fs.existsSync(path)) return path;
    const folder = stored(dirname(path));
    const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
    return join(folder, names.find((name) => name.toLowerCase() === basename(path).toLowerCase()) ?? basename(path));
  }
  const names = [
    "lstatSync",
    "mkdirSync",
    "openSync",
    "readdirSync",
    "readFileSync",
    "rmSync",
    "rmdirSync",
    "writeFileSync",
  ] as const;
  const ignoringCase = names.map((name) => [
    name,
    (path: string, ...rest: unknown[]) => Reflect.apply(fs[name], fs, [stored(path), ...rest]),
  ]);
  function renameSync(from: string, to: string): void {
    const code = disk.refusals.shift();
    if (code) throw Object.assign(new Error(code), { code });
    // A replaced file keeps its spelling, and one renamed onto itself takes the new one.
    fs.renameSync(stored(from), stored(from) === stored(to) ? join(stored(dirname(to)), basename(to)) : stored(to));
  }
  return { ...fs, ...Object.fromEntries(ignoringCase), renameSync };
});

test.each([
  { text: "old", owner: "one" },
  { text: "new", owner: "one" },
  { text: "new", owner: "two" },
])("an output whose name changes only by case stays, under its new name: %o", ({ text, owner }) => {
  const folder = temporaryFolder();
  writeOutputs(folder, [{ path: "Lib/Main.mjs", text: "old" }], { owner: "one" });
  expect(writeOutputs(folder, [{ path: "lib/main.mjs", text }], { owner }).removed).toEqual([]);
  if (owner === "two") writeOutputs(folder, [], { owner: "one" });
  expect(filesUnder(folder).filter((path) => !path.startsWith("."))).toEqual(["lib/main.mjs"]);
  expect(readFileSync(join(folder, "lib/main.mjs"), "utf8")).toBe(text);
});

function onWindows(refusals: string[]): void {
  const platform = vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  const wait = vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
  disk.refusals = refusals;
  onTestFinished(() => {
    platform.mockRestore();
    wait.mockRestore();
    disk.refusals = [];
  });
}

test("on Windows, a file that is open for a moment is replaced once it is closed", () => {
  const folder = temporaryFolder({ "a.ts": "old" });
  onWindows(["EPERM", "EBUSY", "EACCES"]);
  writeIfChanged(join(folder, "a.ts"), "new");
  expect(readFileSync(join(folder, "a.ts"), "utf8")).toBe("new");
});

test("on Windows, a file that stays open is an error, and is left as it was", () => {
  const folder = temporaryFolder({ "a.ts": "old" });
  onWindows(Array(100).fill("EPERM"));
  expect(() => writeIfChanged(join(folder, "a.ts"), "new")).toThrow(/Cannot write .*a\.ts: permission is denied/);
  expect([readdirSync(folder), readFileSync(join(folder, "a.ts"), "utf8")]).toEqual([["a.ts"], "old"]);
});
