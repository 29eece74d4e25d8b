// Writes build results. Manifests in the folder record which files are ours, and which build each belongs to.
import { lstatSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { reasonOf, UsageError } from "../driver/errors.ts";
import type { OutputFile } from "../driver/link.ts";
import { holds, readIfPresent, renameOnto, writeAtomically, writeTemporary } from "./atomic.ts";
import { digest, type Encoded, encode } from "./encoding.ts";
import { otherSpellings, respell } from "./spellings.ts";

export interface BinaryFile {
  readonly path: string;
  /** Written with permission to execute. */
  readonly program: Uint8Array;
}

/** What was last wanted at each path, so that nothing is encoded or hashed twice. The disk is still looked at. */
export type OutputMemory = Map<string, Encoded>;

interface OutputOptions {
  /** Names the build. Files that the same owner wrote before, and does not write now, are stale. */
  readonly owner: string;
  /** For a folder inside the cache, where a file that we do not recognise is only a damaged one of ours. */
  readonly overwrite?: boolean;
  /** For a process that builds into the folder again and again. It starts empty. */
  readonly memory?: OutputMemory;
}

export interface Written {
  readonly written: readonly string[];
  readonly unchanged: readonly string[];
  readonly removed: readonly string[];
}

/** For each path, the digests of what we may have left there: two while a build is under way. */
type Manifest = ReadonlyMap<string, readonly string[]>;

interface Content {
  readonly path: string;
  readonly chunks: readonly Uint8Array[];
  readonly mode: number | undefined;
}

/** Each owner has a manifest of its own, so builds that share a folder never write the same one. */
const MANIFESTS = ".eff-outputs";

function staysInside(path: string): boolean {
  return !/^[a-z]:/i.test(path) && path.split(/[\\/]/).every((part) => part !== ".." && part !== "");
}

function readManifest(path: string): Manifest {
  try {
    const entries = Object.entries<unknown>(JSON.parse(String(readIfPresent(path))));
    return new Map(entries.flatMap(([file, sums]) => (staysInside(file) && Array.isArray(sums) ? [[file, sums]] : [])));
  } catch {
    return new Map();
  }
}

function readManifests(folder: string): Map<string, Manifest> {
  if (!lstatSync(folder, { throwIfNoEntry: false })) return new Map();
  const names = readdirSync(folder).filter((name) => name.endsWith(".json"));
  return new Map(names.map((name) => [name, readManifest(join(folder, name))]));
}

function manifestText(manifest: Manifest): string {
  return `${JSON.stringify(Object.fromEntries([...manifest].sort(([a], [b]) => (a < b ? -1 : 1))), null, 1)}\n`;
}

/** Null when nothing is there; "" for something that we cannot have written. */
function digestAt(path: string, likely?: Encoded): string | null {
  const status = lstatSync(path, { throwIfNoEntry: false });
  if (!status) return null;
  if (!status.isFile()) return "";
  if (likely && holds(path, likely.chunks)) return likely.digest;
  const content = readIfPresent(path);
  return content ? digest(content) : "";
}

function removeEmptyFolders(top: string, path: string): void {
  try {
    for (let folder = dirname(path); folder !== top; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The first folder that holds something ends the climb.
  }
}

/** Everything is on the disk before anything is replaced, so a full disk leaves the last output whole. */
function replaceAll(top: string, files: readonly Content[], before: () => void): void {
  const staged = new Map<string, string>();
  try {
    for (const file of files) {
      const path = join(top, file.path);
      staged.set(path, writeTemporary(path, file.chunks, file.mode));
    }
    before();
    for (const [path, temporary] of staged) renameOnto(temporary, path);
  } catch (error) {
    for (const temporary of staged.values()) rmSync(temporary, { force: true });
    throw error;
  }
}

function write(top: string, files: readonly (OutputFile | BinaryFile)[], options: OutputOptions): Written {
  const { owner, overwrite, memory } = options;
  const own = `${digest(owner).slice(0, 16)}.json`;
  const ownPath = join(top, MANIFESTS, own);
  const manifests = readManifests(join(top, MANIFESTS));
  const previous: Manifest = manifests.get(own) ?? new Map();
  const recorded = [...manifests.values()].flatMap((manifest) => [...manifest.keys()]);
  const others = otherSpellings(top, [...recorded, ...files.map(({ path }) => path)]);
  const spellings = (path: string): string[] => [path, ...others(path)];
  const isOurs = (path: string, found: string): boolean =>
    spellings(path).some((each) => [...manifests.values()].some((manifest) => manifest.get(each)?.includes(found)));

  const next = new Map<string, readonly string[]>();
  const during = new Map(previous);
  const changed: Content[] = [];
  const unchanged: string[] = [];
  for (const file of files) {
    const last = memory?.get(file.path);
    const encoded = encode("text" in file ? (file.parts ?? [file.text]) : [file.program], last);
    memory?.set(file.path, encoded);
    const { chunks, digest: wanted } = encoded;
    const mode = "text" in file ? undefined : 0o777;
    const found = digestAt(join(top, file.path), last ?? encoded);
    if (found === wanted) unchanged.push(file.path);
    else if (found === null || overwrite || isOurs(file.path, found)) changed.push({ path: file.path, chunks, mode });
    else {
      throw new UsageError(
        `${join(top, file.path)} was not written by the Eff compiler, or has been edited since, so nothing was ` +
          "written. Move or delete it, or choose another output folder.",
      );
    }
    next.set(file.path, [wanted]);
    during.set(file.path, found ? [wanted, found] : [wanted]);
  }
  if (changed.length > 0) replaceAll(top, changed, () => writeAtomically(ownPath, manifestText(during)));
  // A replaced file keeps its old name's case, which would not do once the folder is copied to another disk.
  for (const { path } of files) if (!previous.has(path)) for (const old of others(path)) respell(top, old, path);

  const isWanted = (path: string): boolean =>
    next.has(path) || [...manifests].some(([name, manifest]) => name !== own && manifest.has(path));
  const removed: string[] = [];
  for (const [path, digests] of previous) {
    if (spellings(path).some(isWanted)) continue;
    if (!digests.includes(digestAt(join(top, path)) ?? "")) continue;
    rmSync(join(top, path), { force: true });
    removeEmptyFolders(top, join(top, path));
    memory?.delete(path);
    removed.push(path);
  }
  if (next.size > 0 || previous.size > 0) writeIfChanged(ownPath, manifestText(next));
  return { written: changed.map((file) => file.path), unchanged, removed };
}

/**
 * Makes `folder` hold `files`. Unchanged files are not touched, stale ones of this owner are removed, and a file
 * that is not ours stops the whole write.
 */
export function writeOutputs(
  folder: string,
  files: readonly (OutputFile | BinaryFile)[],
  options: OutputOptions,
): Written {
  try {
    return write(resolve(folder), files, options);
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`Cannot write to ${folder}: ${reasonOf(error)}.`);
  }
}

/** Says whether it wrote. */
export function writeIfChanged(path: string, text: string): boolean {
  if (readIfPresent(path)?.equals(Buffer.from(text))) return false;
  try {
    writeAtomically(path, text);
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${reasonOf(error)}.`);
  }
  return true;
}
