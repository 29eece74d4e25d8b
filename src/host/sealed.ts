// The form of every cache file: a map's entries in parts, each after its length, and then a checksum. They are in V8's
// own format, which keeps bigints, NaN, -0 and sharing.
import { createHash, type Hash } from "node:crypto";
import { deserialize, serialize } from "node:v8";

/** A digest of the compiler's sources, set when the package is built. */
declare const __EFF_BUILD__: string | undefined;

/** Sources that run unbuilt may have been edited since the last process, so they trust no other's results. */
const BUILD: string = typeof __EFF_BUILD__ === "string" ? __EFF_BUILD__ : `${process.pid} ${Date.now()}`;

const CHECKSUM_BYTES = 32;
const LENGTH_BYTES = 4;
/** V8's serialiser slows down as it goes, so it is given this many entries at a time. */
const ENTRIES_PER_PART = 64;

/** Covers the build and the name too, so a file from another compiler or another module fails as a corrupt one does. */
function startChecksum(name: string): Hash {
  return createHash("sha256").update(`${BUILD}\0${name}\0`);
}

export function checksum(name: string, content: string | Uint8Array): Buffer {
  return startChecksum(name).update(content).digest();
}

/** An entry that nests too deeply is left out. */
function serializeAll(entries: readonly unknown[]): Buffer[] {
  try {
    return [serialize(entries)];
  } catch {
    return entries.length > 1 ? entries.flatMap((entry) => serializeAll([entry])) : [];
  }
}

/** The file, a chunk at a time. Each chunk has its memory to itself. */
export function* seal(name: string, map: ReadonlyMap<string, unknown>): Generator<Buffer, void> {
  const entries = [...map];
  const hash = startChecksum(name);
  for (let from = 0; from < entries.length; from += ENTRIES_PER_PART) {
    for (const part of serializeAll(entries.slice(from, from + ENTRIES_PER_PART))) {
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32LE(part.length);
      hash.update(length).update(part);
      yield length;
      yield part;
    }
  }
  yield hash.digest();
}

/** What was sealed under this name by this build, or null. */
export function unseal<T>(name: string, file: Buffer | null | undefined): ReadonlyMap<string, T> | null {
  if (!file) return null;
  const bytes = file.subarray(0, -CHECKSUM_BYTES);
  if (!checksum(name, bytes).equals(file.subarray(-CHECKSUM_BYTES))) return null;
  const map = new Map<string, T>();
  try {
    for (let end = 0; end < bytes.length; ) {
      const start = end + LENGTH_BYTES;
      end = start + bytes.readUInt32LE(end);
      for (const [key, value] of deserialize(bytes.subarray(start, end)) as [string, T][]) map.set(key, value);
    }
    return map;
  } catch {
    // Written by a later version of Node, or with more stack to spare.
    return null;
  }
}
