import { copyFileSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Entries, Store } from "../../src/cache/cache.ts";
import { fingerprint } from "../../src/cache/fingerprint.ts";
import { diskStore } from "../../src/host/disk-store.ts";
import { seedWriter, withSeed } from "../../src/host/library-seed.ts";
import { filesUnder, temporaryFolder } from "../support/folders.ts";

function entries(...values: readonly unknown[]): Entries {
  return new Map(values.map((value, slot) => [String(slot), { item: "", input: "", trace: [], stamp: "", value }]));
}

function open(folder: string, limit?: number, warnings: string[] = []): Store {
  return diskStore({ folder, project: "", limit, warn: (text) => warnings.push(text) });
}

function nested(depth: number, core: unknown): unknown {
  let value = core;
  for (let level = 0; level < depth; level++) value = { inner: value };
  return value;
}

test("values that JSON would lose come back as they were", () => {
  const folder = temporaryFolder();
  const saved = entries([2n ** 62n, Number.NaN, -0, Number.NEGATIVE_INFINITY, "\xff\ud800", null]);
  open(folder).save(new Map([["a", saved]]));
  expect(open(folder).load("a")).toEqual(saved);
  expect(open(folder).load("b")).toBeNull();
});

test.each<[string, (bytes: Buffer) => Uint8Array]>([
  ["empty", () => Buffer.alloc(0)],
  ["truncated", (bytes) => bytes.subarray(0, -1)],
  ["extended", (bytes) => Buffer.concat([bytes, Buffer.of(0)])],
  ["wrong in one letter", (bytes) => Buffer.from(bytes.toString("latin1").replace("value one", "value two"), "latin1")],
  ["someone else's", () => Buffer.from('{"version": 3}')],
])("a file that is %s is a miss", (_kind, damage) => {
  const folder = temporaryFolder();
  open(folder).save(new Map([["a", entries("value one")]]));
  const path = join(folder, filesUnder(folder)[0] ?? "");
  writeFileSync(path, damage(readFileSync(path)));
  expect(open(folder).load("a")).toBeNull();
});

test("a sound file under another's name is a miss", () => {
  const folder = temporaryFolder();
  open(folder).save(
    new Map([
      ["a", entries(1)],
      ["b", entries(2)],
    ]),
  );
  const [first = "", second = ""] = filesUnder(folder).map((name) => join(folder, name));
  copyFileSync(first, second);
  expect(["a", "b"].filter((name) => open(folder).load(name))).toHaveLength(1);
});

test("a folder that cannot be written warns once", () => {
  const warnings: string[] = [];
  const store = open(join(temporaryFolder({ file: "" }), "file/cache"), undefined, warnings);
  store.save(new Map([["a", entries(1)]]));
  store.save(new Map([["a", entries(2)]]));
  expect(warnings).toEqual([
    expect.stringMatching(/^Cannot write the cache in .*: a part of the path is not a folder/),
  ]);
});

test("the size bound drops what was used longest ago, and only our own files", () => {
  const abandoned = ".eff-0123456789abcdef.tmp";
  const folder = temporaryFolder({ "notes.txt": "x".repeat(50_000), [abandoned]: "half" });
  const store = open(folder, 35_000);
  const pack = entries("x".repeat(10_000));
  store.save(
    new Map([
      ["a", pack],
      ["b", pack],
      ["c", pack],
    ]),
  );
  for (const name of filesUnder(folder)) utimesSync(join(folder, name), 1, 1);
  store.load("a");
  store.load("c");
  store.save(new Map([["d", pack]]));
  expect(["a", "b", "c", "d"].filter((name) => store.load(name))).toEqual(["a", "c", "d"]);
  expect(filesUnder(folder).filter((name) => !name.endsWith(".pack"))).toEqual(["notes.txt"]);
  expect(statSync(join(folder, "notes.txt")).size).toBe(50_000);
});

test("a result too deep to store is left out, and its neighbours are kept", () => {
  const folder = temporaryFolder();
  open(folder).save(new Map([["a", entries("shallow", nested(100_000, 0))]]));
  expect(open(folder).load("a")).toEqual(entries("shallow"));
});

test("the seed answers before the folder does", () => {
  const [seeded, folder] = [temporaryFolder(), temporaryFolder()];
  seedWriter(seeded).save(new Map([["library", entries("seeded")]]));
  open(folder).save(new Map([["own", entries("stored")]]));
  const store = withSeed(seeded, open(folder));
  expect(["library", "own", "other"].map(store.load)).toEqual([entries("seeded"), entries("stored"), null]);
});

test("fingerprints tell near misses apart, whatever the depth or the sharing", () => {
  const near = [
    0,
    -0,
    0n,
    "0",
    null,
    "null",
    Number.NaN,
    [],
    {},
    [[]],
    ["a", "b"],
    ["ab"],
    [["a"], "b"],
    { a: 1 },
    { b: 1 },
  ];
  const all = [...near, nested(100_000, 1), nested(100_000, 2)];
  expect(new Set(all.map(fingerprint)).size).toBe(all.length);
  const shared = { a: 1 };
  expect(fingerprint([shared, shared])).toBe(fingerprint([{ a: 1 }, { a: 1 }]));
});
