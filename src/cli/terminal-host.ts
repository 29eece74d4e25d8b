// The world of a program that runs in this process. The program never yields, so input and output are synchronous.
import { appendFileSync, readSync, writeSync } from "node:fs";
import { errorCode } from "../driver/errors.ts";
import type { InterpreterHost } from "../interpret/index.ts";

const NEWLINE = 10;
const RETURN = 13;

/** A pipe or terminal that another process has made non-blocking says "try again". */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) === "EPIPE") process.exit(0);
      if (errorCode(error) === "EOF") return 0;
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += patiently(() => writeSync(descriptor, bytes, done));
}

function lineReader(): InterpreterHost["readLine"] {
  let unread = Buffer.alloc(0);
  return () => {
    const parts: Buffer[] = [];
    while (!unread.includes(NEWLINE)) {
      parts.push(unread);
      const chunk = Buffer.allocUnsafe(65536);
      unread = chunk.subarray(
        0,
        patiently(() => readSync(0, chunk)),
      );
      if (unread.length === 0) return parts.some(({ length }) => length > 0) ? Buffer.concat(parts) : null;
    }
    const end = unread.indexOf(NEWLINE);
    const line = Buffer.concat([...parts, unread.subarray(0, end)]);
    unread = unread.subarray(end + 1);
    return line.at(-1) === RETURN ? line.subarray(0, -1) : line;
  };
}

export function terminalHost(): InterpreterHost {
  return {
    print: (bytes) => writeAll(1, bytes),
    report: (bytes) => writeAll(2, bytes),
    readLine: lineReader(),
    random: Math.random,
    append(file, bytes) {
      try {
        appendFileSync(file, bytes);
        return true;
      } catch {
        return false;
      }
    },
  };
}
