// The form of every cache file: a checksum, then data in V8's own format, which keeps bigints, NaN, -0 and sharing.
import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";

/** A digest of the compiler's sources, set when the package is built. */
declare const __EFF_BUILD__: string | undefined;

/** Sources that run unbuilt may have been edited since the last process, so they trust no other's results. */
const BUILD: string = typeof __EFF_BUILD__ === "string" ? __EFF_BUILD__ : `${process.pid} ${Date.now()}`;

const CHECKSUM_BYTES = 32;

/** Covers the build and the name too, so a file from another compiler or another module fails as a corrupt one does. */
export function checksum(name: string, payload: string | Uint8Array): Buffer {
  return createHash("sha256").update(`${BUILD}\0${name}\0`).update(payload).digest();
}

/** Throws a RangeError when the data nests too deeply. */
export function seal(name: string, data: unknown): Buffer {
  const payload = serialize(data);
  return Buffer.concat([checksum(name, payload), payload]);
}

/** What was sealed under this name by this build, or null. */
export function unseal<T>(name: string, bytes: Uint8Array | null | undefined): T | null {
  if (!bytes) return null;
  const payload = bytes.subarray(CHECKSUM_BYTES);
  if (!checksum(name, payload).equals(bytes.subarray(0, CHECKSUM_BYTES))) return null;
  try {
    return deserialize(payload) as T;
  } catch {
    // Written by a later version of Node, or with more stack to spare.
    return null;
  }
}
