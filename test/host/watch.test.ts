import { existsSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { openProject } from "../../src/host/project.ts";
import { type WatchSession, watchSession } from "../../src/host/watch.ts";
import { temporaryFolder, writeFiles } from "../support/folders.ts";

interface Watched {
  readonly session: WatchSession;
  /** What each build read: "FILE=TEXT ...". */
  readonly builds: string[];
  readonly errors: unknown[];
  sees(text: string): Promise<void>;
}

/** The build reads each file, follows a text of the form "use PATH", and throws on the text "throw". */
async function watched(root: string, entries: string[], during: () => unknown = () => {}): Promise<Watched> {
  const builds: string[] = [];
  const errors: unknown[] = [];
  const session = watchSession({
    entries: entries.map((entry) => join(root, entry)),
    onError: (error) => errors.push(error),
    async build(files) {
      const paths = [...files];
      const read: string[] = [];
      for (const path of paths) {
        const text = existsSync(path) ? readFileSync(path, "utf8") : "missing";
        if (text === "throw") throw new Error("thrown");
        if (text.startsWith("use ")) paths.push(resolve(dirname(path), text.slice(4)));
        else read.push(`${relative(root, path).replaceAll("\\", "/")}=${text}`);
      }
      await during();
      builds.push(read.join(" "));
      return paths;
    },
  });
  onTestFinished(session.close);
  await session.ready;
  return { session, builds, errors, sees: (text) => expect.poll(() => builds.at(-1), { interval: 10 }).toBe(text) };
}

test("saves in place and by rename are seen, again and again", async () => {
  const root = temporaryFolder({ "a.eff": "0" });
  const { sees } = await watched(root, ["a.eff"]);
  for (const round of [1, 2, 3]) {
    writeFiles(root, { "a.eff": `plain ${round}` });
    await sees(`a.eff=plain ${round}`);
    writeFiles(root, { "a.eff~": `renamed ${round}` });
    renameSync(join(root, "a.eff~"), join(root, "a.eff"));
    await sees(`a.eff=renamed ${round}`);
  }
});

test("a burst of saves ends with the last, and builds never overlap", async () => {
  const root = temporaryFolder({ "a.eff": "0" });
  let running = 0;
  let most = 0;
  const { sees, builds } = await watched(root, ["a.eff"], async () => {
    most = Math.max(most, ++running);
    await sleep(30);
    running--;
  });
  for (let save = 1; save <= 60; save++) {
    writeFiles(root, { "a.eff": String(save) });
    if (save % 10 === 0) await sleep(15);
  }
  await sees("a.eff=60");
  expect(most).toBe(1);
  expect(builds.length).toBeLessThan(15);
});

test("a build that throws is reported, and the session goes on", async () => {
  const root = temporaryFolder({ "a.eff": "throw" });
  const { sees, errors } = await watched(root, ["a.eff"]);
  expect(errors).toEqual([new Error("thrown")]);
  writeFiles(root, { "a.eff": "repaired" });
  await sees("a.eff=repaired");
});

test("a used file outside the root may be missing at first, with its folder, then deleted, then back", async () => {
  const top = temporaryFolder({ "root/a.eff": "use ../far/away/b.eff" });
  const { sees } = await watched(join(top, "root"), ["a.eff"]);
  await sees("../far/away/b.eff=missing");
  for (const gone of ["far/away/b.eff", "far/away", "far"]) {
    writeFiles(top, { "far/away/b.eff": gone });
    await sees(`../far/away/b.eff=${gone}`);
    rmSync(join(top, gone), { recursive: true });
    await sees("../far/away/b.eff=missing");
  }
});

test("a folder that is swapped for another is watched afresh", async () => {
  const root = temporaryFolder({ "a.eff": "use lib/b.eff", "lib/b.eff": "old", "next/b.eff": "swapped" });
  const { sees } = await watched(root, ["a.eff"]);
  renameSync(join(root, "lib"), join(root, "previous"));
  renameSync(join(root, "next"), join(root, "lib"));
  await sees("lib/b.eff=swapped");
  writeFiles(root, { "lib/b.eff": "edited" });
  await sees("lib/b.eff=edited");
});

test("a change to a used file during the build that first reads it is not lost", async () => {
  const root = temporaryFolder({ "a.eff": "use lib/b.eff", "lib/b.eff": "before" });
  let first = true;
  const { sees } = await watched(root, ["a.eff"], () => {
    if (first) writeFileSync(join(root, "lib/b.eff"), "during");
    first = false;
  });
  await sees("lib/b.eff=during");
});

test("a folder as an entry gains and loses files at any depth", async () => {
  const root = temporaryFolder();
  const { sees } = await watched(root, ["src"]);
  writeFiles(root, { "src/a.eff": "a", "src/node_modules/x.eff": "x", "src/.#a.eff": "lock" });
  await sees("src/a.eff=a");
  writeFiles(root, { "src/new/deep/b.eff": "b" });
  await sees("src/a.eff=a src/new/deep/b.eff=b");
  rmSync(join(root, "src/a.eff"));
  await sees("src/new/deep/b.eff=b");
});

test("other files, and files no longer used, cause no build", async () => {
  const root = temporaryFolder({ "a.eff": "use b.eff", "b.eff": "b" });
  const { sees, builds } = await watched(root, ["a.eff"]);
  writeFiles(root, { "a.eff": "alone" });
  await sees("a.eff=alone");
  const before = builds.length;
  writeFiles(root, { "b.eff": "edited", "a.mjs": "output" });
  await sleep(200);
  expect(builds.length).toBe(before);
});

test("closing leaves no watcher, and no build follows", async () => {
  const watchers = (): number => process.getActiveResourcesInfo().filter((kind) => kind === "FSEventWrap").length;
  const root = temporaryFolder({ "a.eff": "use lib/b.eff", "lib/b.eff": "b" });
  const { session, builds } = await watched(root, ["a.eff"]);
  expect(watchers()).toBeGreaterThan(0);
  writeFiles(root, { "a.eff": "late" });
  await session.close();
  await expect.poll(watchers).toBe(0);
  await sleep(50);
  expect(builds).not.toContain("a.eff=late");
});

test("an eager session builds a whole file at once, waits for one that is cut short, and tells when it is outdated", async () => {
  const tail = "end ".repeat(100);
  const path = join(temporaryFolder({ "a.eff": `0${tail}` }), "a.eff");
  const builds: string[] = [];
  const outdated: boolean[] = [];
  const session = watchSession({
    entries: [path],
    eager: true,
    onError: () => {},
    async build(files, _signal, { isOutdated }) {
      const first = readFileSync(path, "utf8").charAt(0);
      builds.push(first);
      if (first === "2") writeFileSync(path, `3${tail}`);
      if (first >= "2") outdated.push(await isOutdated());
      return files;
    },
  });
  onTestFinished(session.close);
  await session.ready;
  // The pause after a save never ends, so only an eager start can build.
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  writeFileSync(path, "9end");
  await sleep(100);
  writeFileSync(path, `1${tail}`);
  while (builds.length < 2) await sleep(10);
  expect(builds).toEqual(["0", "1"]);
  vi.useRealTimers();
  writeFileSync(path, `2${tail}`);
  await expect.poll(() => outdated).toEqual([true, false]);
});

test("a build that was told it is outdated is followed by another, though it no longer uses the changed file", async () => {
  const root = temporaryFolder({ "a.eff": "use", "b.eff": "b" });
  const [entry, used] = [join(root, "a.eff"), join(root, "b.eff")];
  const outdated: boolean[] = [];
  const session = watchSession({
    entries: [entry],
    eager: true,
    onError: () => {},
    async build(files, _signal, { isOutdated }) {
      if (readFileSync(entry, "utf8") === "use") return [used];
      rmSync(used, { force: true });
      outdated.push(await isOutdated());
      return files;
    },
  });
  onTestFinished(session.close);
  await session.ready;
  writeFileSync(entry, "wrong");
  await expect.poll(() => outdated).toEqual([true, false]);
});

test("a build checks what the session saw, though a second save of the same text has just emptied the file", async () => {
  const text = "let a = 1";
  const root = realpathSync.native(temporaryFolder({ "a.eff": text }));
  const path = join(root, "a.eff");
  const project = openProject({ root, cacheDir: null, settings: { stdlib: false } });
  const checked: unknown[] = [];
  const session = watchSession({
    entries: [path],
    eager: true,
    onError: () => {},
    async build(files, _signal, { contentOf }) {
      if (checked.length === 0) writeFileSync(path, "");
      checked.push(project.check(files, { contentOf }).modules[0]?.file.parsed.text);
      if (checked.length === 1) writeFileSync(path, text);
      return files;
    },
  });
  onTestFinished(session.close);
  await session.ready;
  expect(checked[0]).toBe(text);
});
