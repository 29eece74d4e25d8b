import { cpSync, existsSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { UsageError } from "../../src/driver/errors.ts";
import { type Written, writeIfChanged, writeOutputs } from "../../src/host/output.ts";
import { effc } from "../support/effc.ts";
import { filesUnder, temporaryFolder } from "../support/folders.ts";

function write(folder: string, files: Record<string, string>, owner = "one"): Written {
  return writeOutputs(
    folder,
    Object.entries(files).map(([path, text]) => ({ path, text })),
    { owner },
  );
}

function contents(folder: string): Record<string, string> {
  const files = filesUnder(folder).filter((path) => !path.startsWith(".eff-outputs/"));
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

test("an unchanged file is not rewritten", () => {
  const folder = temporaryFolder();
  write(folder, { "a.ml": "a", "b.ml": "b" });
  const before = statSync(join(folder, "a.ml"));
  expect(write(folder, { "a.ml": "a", "b.ml": "new" })).toEqual({
    written: ["b.ml"],
    unchanged: ["a.ml"],
    removed: [],
  });
  expect(statSync(join(folder, "a.ml"))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  expect(contents(folder)).toEqual({ "a.ml": "a", "b.ml": "new" });
});

test("stale files go with their empty folders, and other people's files stay", () => {
  const folder = temporaryFolder({ "mine.ml": "mine", "kept/notes": "notes" });
  write(folder, { "a.ml": "a", "deep/er/b.ml": "b", "kept/c.ml": "c" });
  expect(write(folder, { "a.ml": "a" }).removed).toEqual(["deep/er/b.ml", "kept/c.ml"]);
  expect(contents(folder)).toEqual({ "a.ml": "a", "mine.ml": "mine", "kept/notes": "notes" });
  expect(existsSync(join(folder, "deep"))).toBe(false);
});

test("a file that is not ours stops the whole write", () => {
  const folder = temporaryFolder({ dune: "(rule)" });
  expect(() => write(folder, { "a.ml": "a", dune: "(library)" })).toThrow(/dune was not written by the Eff compiler/);
  expect(filesUnder(folder)).toEqual(["dune"]);
});

test("a file of ours that has been edited is neither overwritten nor removed", () => {
  const folder = temporaryFolder();
  write(folder, { "a.ml": "a" });
  writeFileSync(join(folder, "a.ml"), "edited");
  expect(() => write(folder, { "a.ml": "new" })).toThrow(UsageError);
  write(folder, { "b.ml": "b" });
  expect(contents(folder)).toEqual({ "a.ml": "edited", "b.ml": "b" });
});

test("a symbolic link in the way is not replaced", () => {
  const folder = temporaryFolder({ target: "mine" });
  symlinkSync("target", join(folder, "a.ml"));
  expect(() => write(folder, { "a.ml": "a" })).toThrow(UsageError);
  expect(readFileSync(join(folder, "a.ml"), "utf8")).toBe("mine");
});

test("builds share a folder, and a shared file stays until the last lets go of it", () => {
  const folder = temporaryFolder();
  write(folder, { "a.mjs": "a", "runtime.mjs": "old" }, "a");
  write(folder, { "b.mjs": "b", "runtime.mjs": "new" }, "b");
  write(folder, {}, "a");
  expect(contents(folder)).toEqual({ "b.mjs": "b", "runtime.mjs": "new" });
  write(folder, {}, "b");
  expect(contents(folder)).toEqual({});
});

test("a write that fails part of the way leaves the last output whole", () => {
  const folder = temporaryFolder({ blocked: "a file where a folder is needed" });
  write(folder, { "a.ml": "old" });
  expect(() => write(folder, { "a.ml": "new", "blocked/b.ml": "b" })).toThrow(/^Cannot write to /);
  expect(contents(folder)).toEqual({ "a.ml": "old", blocked: "a file where a folder is needed" });
});

test("a damaged manifest removes nothing outside the folder", () => {
  const top = temporaryFolder({ "outside.ml": "a" });
  const folder = join(top, "out");
  write(folder, { "a.ml": "a" });
  const manifest = join(folder, filesUnder(folder)[0] ?? "");
  writeFileSync(manifest, readFileSync(manifest, "utf8").replace("a.ml", "../outside.ml"));
  write(folder, { "b.ml": "b" });
  expect(existsSync(join(top, "outside.ml"))).toBe(true);
  writeFileSync(manifest, "{ not json");
  expect(write(folder, { "b.ml": "b" }).unchanged).toEqual(["b.ml"]);
  expect(write(folder, { "b.ml": "new" }).written).toEqual(["b.ml"]);
});

test("writeIfChanged says whether it wrote", () => {
  const path = join(temporaryFolder(), "new/a.d.eff.ts");
  expect([writeIfChanged(path, "é"), writeIfChanged(path, "é"), writeIfChanged(path, "e")]).toEqual([
    true,
    false,
    true,
  ]);
});

test("two files whose names differ by case stay two on a disk that tells them apart", (context) => {
  const folder = temporaryFolder();
  write(folder, { "Main.mjs": "same" });
  context.skip(existsSync(join(folder, "main.mjs")), "this disk ignores case");
  expect(write(folder, { "main.mjs": "same" }).removed).toEqual(["Main.mjs"]);
  expect(contents(folder)).toEqual({ "main.mjs": "same" });
});

test("a folder that version 0.1.0 wrote is still known as ours", async () => {
  const folder = temporaryFolder({ "main.eff": 'let () = print_endline "new"' });
  cpSync(join(import.meta.dirname, "../../fixtures/released-output"), join(folder, "out"), { recursive: true });
  expect(existsSync(join(folder, "out/lib/used.mjs"))).toBe(true);
  expect(await effc(folder, "build main.eff --out out --no-cache")).toMatchObject({ status: 0, stderr: "" });
  expect(contents(join(folder, "out"))["main.mjs"]).toContain('"new');
  expect(existsSync(join(folder, "out/lib"))).toBe(false);
});

test("a file in parts is written whole, recorded as any other, and still not overwritten once edited", () => {
  const folder = temporaryFolder();
  const memory = new Map();
  const inParts = (...parts: string[]): Written =>
    writeOutputs(folder, [{ path: "a.mjs", text: parts.join(""), parts }], { owner: "one", memory });
  for (const parts of [["é", "b", "c"], ["é", "B", "c"], ["é", "", "new", "B", "c"], ["é"], []]) {
    expect(inParts(...parts).written).toEqual(["a.mjs"]);
    expect(contents(folder)).toEqual({ "a.mjs": parts.join("") });
    expect(inParts(...parts).unchanged).toEqual(["a.mjs"]);
  }
  inParts("one", "two");
  inParts("one", "three");
  expect(write(folder, { "a.mjs": "from another process" }).written).toEqual(["a.mjs"]);
  for (const edited of ["onetwO", "onetwo!", "onetw"]) {
    inParts("one", "two");
    writeFileSync(join(folder, "a.mjs"), edited);
    expect(() => inParts("one", "three")).toThrow(UsageError);
    writeFileSync(join(folder, "a.mjs"), "onetwo");
  }
});
