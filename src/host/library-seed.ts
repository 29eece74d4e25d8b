// The standard library's results, computed when the package is built and shipped beside the compiler.
import { closeSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import type { Entry, Store } from "../cache/cache.ts";
import { writeAtomically } from "./atomic.ts";
import { seal, unseal } from "./sealed.ts";

/** The length of an index, the index, and the packs. Each is sealed by itself, so a start-up reads only those it needs. */
const SEED = "library.cache";
const LENGTH_BYTES = 4;
/** A damaged length must not make a start-up ask for gigabytes. */
const MAX_INDEX_BYTES = 1 << 20;

/** Counted from the end of the index. */
type Place = readonly [offset: number, length: number];

export function seedWriter(folder: string): Store {
  return {
    load: () => null,
    save(packs) {
      const places = new Map<string, Place>();
      let offset = 0;
      const sealed = Array.from(packs, ([name, entries]) => {
        const bytes = Buffer.concat([...seal(name, entries)]);
        places.set(name, [offset, bytes.length]);
        offset += bytes.length;
        return bytes;
      });
      const index = Buffer.concat([...seal(SEED, places)]);
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32LE(index.length);
      writeAtomically(join(folder, SEED), [length, index, ...sealed]);
    },
  };
}

/** Null unless the file has all of it. */
function readPart(path: string, offset: number, length: number): Buffer | null {
  let file: number | null = null;
  try {
    file = openSync(path, "r");
    const bytes = Buffer.allocUnsafe(length);
    return readSync(file, bytes, 0, length, offset) === length ? bytes : null;
  } catch {
    return null;
  } finally {
    if (file !== null) closeSync(file);
  }
}

/** Answers from the seed in `folder` where it can, and leaves everything else to `store`. */
export function withSeed(folder: string, store: Store | null): Store {
  const path = join(folder, SEED);
  const length = Math.min(readPart(path, 0, LENGTH_BYTES)?.readUInt32LE() ?? 0, MAX_INDEX_BYTES);
  const places = unseal<Place>(SEED, readPart(path, LENGTH_BYTES, length));
  return {
    load(name) {
      const place = places?.get(name);
      const bytes = place && readPart(path, LENGTH_BYTES + length + place[0], place[1]);
      return unseal<Entry<unknown>>(name, bytes) ?? store?.load(name) ?? null;
    },
    save: (packs) => store?.save(packs),
  };
}
