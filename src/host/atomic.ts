import { randomBytes } from "node:crypto";
import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
  writevSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { errorCode } from "../driver/errors.ts";

export const TEMPORARY = /^\.eff-[0-9a-f]{16}\.tmp$/;

/** A file's text, or its bytes in one piece or in several. A generator's are each written before the next is made. */
type Content = string | Uint8Array | readonly Uint8Array[] | Generator<Uint8Array, void>;

function writeChunks(file: number, chunks: readonly Uint8Array[]): void {
  let written = chunks.length > 0 ? writevSync(file, chunks) : 0;
  // A disk that fills up takes what it can, and complains only when it is asked for more.
  for (const chunk of chunks) {
    if (written < chunk.length) writeFileSync(file, chunk.subarray(Math.max(written, 0)));
    written -= chunk.length;
  }
}

function create(path: string, content: Content, mode: number | undefined): void {
  if (typeof content === "string" || content instanceof Uint8Array) {
    writeFileSync(path, content, { flag: "wx", mode });
    return;
  }
  const file = openSync(path, "wx", mode);
  try {
    if ("length" in content) writeChunks(file, content);
    else for (const chunk of content) writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}

/** Writes beside `path`, so that renaming the result to `path` cannot cross file systems. */
export function writeTemporary(path: string, content: Content, mode?: number): string {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.eff-${randomBytes(8).toString("hex")}.tmp`);
  try {
    create(temporary, content, mode);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  return temporary;
}

/** The pauses between tries, about two seconds in all. */
const RETRY_MS = [10, 20, 40, 80, 160, 320, 640, 640];

/** Windows refuses to replace a file that is open, as it often is for a moment: in an editor, a watcher or a virus scanner. */
export function renameOnto(from: string, to: string): void {
  for (const pause of process.platform === "win32" ? RETRY_MS : []) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(errorCode(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}

/** A reader sees the old content or the new, never a part. */
export function writeAtomically(path: string, content: Content): void {
  const temporary = writeTemporary(path, content);
  try {
    renameOnto(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

const CHUNK_BYTES = 1 << 16;

/** Whether the file has just these bytes. A chunk at a time, since fresh memory costs more than reading. */
export function holds(path: string, chunks: readonly Uint8Array[]): boolean {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let file: number | null = null;
  try {
    file = openSync(path, "r");
    for (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        const count = readSync(file, buffer, 0, Math.min(CHUNK_BYTES, chunk.length - at), null);
        if (count === 0 || buffer.compare(chunk, at, at + count, 0, count) !== 0) return false;
        at += count;
      }
    }
    return readSync(file, buffer) === 0;
  } catch {
    return false;
  } finally {
    if (file !== null) closeSync(file);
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
