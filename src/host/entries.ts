import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";

/** Folders that hold other people's code or build results. */
export function isSkippedFolder(name: string): boolean {
  return name === "node_modules" || name === "_build" || name.startsWith(".");
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Editors keep locks and drafts in files such as `.#main.eff`. */
export function isSourceName(name: string): boolean {
  return name.endsWith(".eff") && !name.startsWith(".");
}

function sourcesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return isSkippedFolder(entry.name) ? [] : sourcesUnder(path);
      return isSourceName(entry.name) ? [path] : [];
    });
}

/** Absolute paths, with each folder replaced by the `.eff` files under it. A file need not exist. */
export function expandEntries(paths: readonly string[]): string[] {
  return [
    ...new Set(paths.map((path) => resolve(path)).flatMap((path) => (isFolder(path) ? sourcesUnder(path) : path))),
  ];
}
