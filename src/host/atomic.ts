import { randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const TEMPORARY = /^\.eff-[0-9a-f]{16}\.tmp$/;

/** Writes beside `path`, so that renaming the result to `path` cannot cross file systems. */
export function writeTemporary(path: string, content: string | Uint8Array, mode?: number): string {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.eff-${randomBytes(8).toString("hex")}.tmp`);
  try {
    writeFileSync(temporary, content, { flag: "wx", mode });
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  return temporary;
}

/** A reader sees the old content or the new, never a part. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const temporary = writeTemporary(path, content);
  try {
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Null when the file cannot be read, for whatever reason. */
export function readIfPresent(path: string): Buffer | null {
  try {
    return readFileSync(path);
  } catch {
    return null;
  }
}
