// Chooses and keeps the folders to watch. Folders, unlike files, survive save-by-rename and see files appear.
import { statSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { isFolder, isSkippedFolder, isSourceName } from "./entries.ts";

interface Plan {
  readonly folder: string;
  /** The children that matter, or null for every source file at any depth. */
  readonly names: readonly string[] | null;
}

interface FolderWatchers {
  /** Watches just what is needed to notice a change to any of `paths`. Resolves once it does. */
  follow(paths: readonly string[]): Promise<void>;
  close(): Promise<void>;
}

/** A path whose folder is missing is awaited from the nearest folder that exists. */
function plansFor(paths: readonly string[]): Plan[] {
  const children = new Map<string, Set<string>>();
  for (const path of paths) {
    let child = path;
    while (!isFolder(dirname(child)) && dirname(child) !== child) child = dirname(child);
    children.set(dirname(child), (children.get(dirname(child)) ?? new Set<string>()).add(basename(child)));
  }
  return [
    ...[...children].map(([folder, names]) => ({ folder, names: [...names].sort() })),
    ...paths.filter(isFolder).map((folder) => ({ folder, names: null })),
  ];
}

/** A folder that was deleted and made again needs a new watcher, so the key holds its identity. */
function keyOf(plan: Plan): string {
  const status = statSync(plan.folder, { throwIfNoEntry: false });
  return JSON.stringify([plan, status?.ino, status?.birthtimeMs]);
}

function start({ folder, names }: Plan, changed: () => void, failed: (error: unknown) => void): FSWatcher {
  const ignored = (path: string, status?: { isFile(): boolean }): boolean => {
    const inside = relative(folder, resolve(path));
    if (inside === "") return false;
    if (names) return !names.includes(inside);
    return inside.split(sep).some(isSkippedFolder) || (status?.isFile() === true && !isSourceName(basename(path)));
  };
  const watcher = watch(folder, { ignored, ignoreInitial: true, ...(names && { depth: 0 }) });
  // Raw events come sooner, and unlike the others none is dropped from a burst.
  watcher.on("raw", (_event, path) => {
    const name = basename(path ?? "");
    if (name === basename(folder) || (names ? names.includes(name) : isSourceName(name))) changed();
  });
  return watcher.on("all", changed).on("error", failed);
}

export function folderWatchers(changed: () => void, failed: (error: unknown) => void): FolderWatchers {
  const watchers = new Map<string, FSWatcher>();
  async function follow(paths: readonly string[]): Promise<void> {
    const plans = new Map(plansFor(paths).map((plan) => [keyOf(plan), plan]));
    for (const [key, watcher] of watchers) {
      if (plans.has(key)) continue;
      watchers.delete(key);
      await watcher.close();
    }
    const starting = [...plans].filter(([key]) => !watchers.has(key));
    await Promise.all(
      starting.map(([key, plan]) => {
        const watcher = start(plan, changed, failed);
        watchers.set(key, watcher);
        return new Promise<unknown>((done) => watcher.once("ready", () => done(null)).once("error", done));
      }),
    );
  }
  return { follow, close: () => follow([]) };
}
