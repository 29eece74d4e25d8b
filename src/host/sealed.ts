// The form of every cache file: a checksum, then a map's entries in parts, each after its length. They are in V8's own
// format, which keeps bigints, NaN, -0 and sharing.
import { createHash } from "node:crypto";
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
export function checksum(name: string, parts: readonly (string | Uint8Array)[]): Buffer {
  const hash = createHash("sha256").update(`${BUILD}\0${name}\0`);
  for (const part of parts) hash.update(part);
  return hash.digest();
}

/** The file, in chunks. Throws a RangeError when the data nests too deeply. */
export function seal(name: string, map: ReadonlyMap<string, unknown>): Buffer[] {
  const entries = [...map];
  const parts: Buffer[] = [];
  for (let from = 0; from < entries.length; from += ENTRIES_PER_PART) {
    const part = serialize(entries.slice(from, from + ENTRIES_PER_PART));
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32LE(part.length);
    parts.push(length, part);
  }
  return [checksum(name, parts), ...parts];
}

/** What was sealed under this name by this build, or null. */
export function unseal<T>(name: string, bytes: Buffer | null | undefined): ReadonlyMap<string, T> | null {
  if (!bytes) return null;
  if (!checksum(name, [bytes.subarray(CHECKSUM_BYTES)]).equals(bytes.subarray(0, CHECKSUM_BYTES))) return null;
  const map = new Map<string, T>();
  try {
    for (let end = CHECKSUM_BYTES; end < bytes.length; ) {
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
