// Many disks ignore case, and some the way that accents are encoded, so two paths may name one file.
import { lstatSync } from "node:fs";
import { join } from "node:path";
import { renameOnto } from "./atomic.ts";

function fold(path: string): string {
  return path.normalize("NFC").toLowerCase();
}

function identity(path: string): string | null {
  const status = lstatSync(path, { throwIfNoEntry: false, bigint: true });
  return status ? `${status.dev} ${status.ino}` : null;
}

/** Gives, for one of `paths` under `top`, the others that name the same file at the time of asking. */
export function otherSpellings(top: string, paths: readonly string[]): (path: string) => string[] {
  const alike = new Map<string, Set<string>>();
  for (const path of paths) alike.set(fold(path), (alike.get(fold(path)) ?? new Set<string>()).add(path));
  return (path) => {
    const candidates = [...(alike.get(fold(path)) ?? [])].filter((other) => other !== path);
    const file = candidates.length > 0 ? identity(join(top, path)) : null;
    return file === null ? [] : candidates.filter((other) => identity(join(top, other)) === file);
  };
}

/** Makes the disk list a file, and the folders that hold it, under another of its spellings. */
export function respell(top: string, from: string, to: string): void {
  const old = from.split("/");
  let folder = top;
  for (const [index, name] of to.split("/").entries()) {
    if (old[index] !== name) renameOnto(join(folder, old[index] ?? name), join(folder, name));
    folder = join(folder, name);
  }
}
