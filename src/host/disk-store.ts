// Keeps each pack in one file. Files are replaced whole and checked when read, so processes share a folder unlocked.
import { readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import type { Entry, Store } from "../cache/cache.ts";
import { reasonOf } from "../driver/errors.ts";
import { readIfPresent, TEMPORARY, writeAtomically } from "./atomic.ts";
import { checksum, seal, unseal } from "./sealed.ts";

interface DiskOptions {
  readonly folder: string;
  /** Tells apart the projects that share the folder. */
  readonly project: string;
  /** In bytes. */
  readonly limit?: number;
  warn(text: string): void;
}

const DEFAULT_LIMIT = 256 * 1024 * 1024;
const PACK = /^[0-9a-f]{32}\.pack$/;
/** No write takes this long, so a temporary file of this age was left by a process that was killed. */
const ABANDONED_MS = 60 * 60 * 1000;

/**
 * Frees each chunk once it has been taken. Nothing is collected while a pack is saved, so all of it would otherwise be
 * in memory at once. Sending a buffer through a closed port is the one way to free it that every Node has.
 */
function* freeing(chunks: Iterable<Buffer>): Generator<Buffer, void> {
  const { port1 } = new MessageChannel();
  port1.close();
  for (const chunk of chunks) {
    yield chunk;
    if (chunk.length > Buffer.poolSize && chunk.buffer instanceof ArrayBuffer) port1.postMessage(null, [chunk.buffer]);
  }
}

/** Removes the packs that were used longest ago. Other people's files neither count nor go. */
function trim(folder: string, limit: number): void {
  const files = readdirSync(folder)
    .filter((name) => PACK.test(name) || TEMPORARY.test(name))
    .flatMap((name) => {
      const status = statSync(join(folder, name), { throwIfNoEntry: false });
      return status?.isFile() ? [{ name, size: status.size, used: status.mtimeMs }] : [];
    })
    .sort((left, right) => right.used - left.used);
  let room = limit;
  for (const { name, size, used } of files) {
    if (PACK.test(name) ? size <= room : Date.now() - used < ABANDONED_MS) room -= size;
    else rmSync(join(folder, name), { force: true });
  }
}

export function diskStore({ folder, project, limit = DEFAULT_LIMIT, warn }: DiskOptions): Store {
  let warned = false;
  const pathOf = (name: string): string => join(folder, `${checksum(project, name).toString("hex", 0, 16)}.pack`);
  return {
    load(name) {
      const entries = unseal<Entry<unknown>>(name, readIfPresent(pathOf(name)));
      try {
        if (entries) utimesSync(pathOf(name), new Date(), new Date());
      } catch {
        // A folder that can only be read is still of use.
      }
      return entries;
    },
    save(packs) {
      try {
        for (const [name, entries] of packs) writeAtomically(pathOf(name), freeing(seal(name, entries)));
        trim(folder, limit);
      } catch (error) {
        if (!warned) warn(`Cannot write the cache in ${folder}: ${reasonOf(error)}. Building without saving it.`);
        warned = true;
      }
    },
  };
}
