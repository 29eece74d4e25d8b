// Input and output. Node's modules are asked for only when they are used, so that this file bundles for browsers.
import { state } from "./machine.ts";

export interface World {
  readonly isWatched?: boolean | undefined;
  print(text: string): void;
  report(text: string): void;
  /** Without its line break; null at the end of the input. */
  readLine(): string | null;
  append(file: string, text: string): boolean;
  random(): number;
}

const BUFFER = 1 << 16;

let replacement: World | null = null;
let output = "";
let input: Buffer | undefined;

/** Runs `action` with another world than the process's own. */
export function inWorld<T>(world: World, action: () => T): T {
  const outer = replacement;
  replacement = world;
  try {
    return action();
  } finally {
    replacement = outer;
  }
}

function files(operation: string): typeof import("node:fs") {
  const found = globalThis.process?.getBuiltinModule?.("node:fs");
  if (!found) throw new Error(`${operation}: there is no default outside Node, so it must be provided`);
  return found;
}

function flush(): void {
  const text = output;
  const stdout = globalThis.process?.stdout;
  output = "";
  state.flush = null;
  if (replacement) replacement.print(text);
  else if (stdout) {
    // Node queues writes to a pipe, and loses them if the process ends first.
    (stdout as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
    stdout.write(text);
    if (stdout.errored) throw stdout.errored;
  } else console.log(text.replace(/\n$/, ""));
}

/** The buffer is emptied whenever control goes back to JavaScript, so its own output stays in order with this. */
export function print(text: string): undefined {
  output += text;
  state.flush = flush;
  if (output.length > BUFFER || replacement?.isWatched || globalThis.process?.stdout?.isTTY) flush();
}

export function report(line: string): undefined {
  state.flush?.();
  if (replacement) replacement.report(`${line}\n`);
  else console.error("%s", line);
}

function readChunk(): Buffer {
  const { readSync } = files("Read");
  const chunk = Buffer.allocUnsafe(BUFFER);
  for (;;) {
    try {
      return chunk.subarray(0, readSync(0, chunk));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return chunk.subarray(0, 0);
      // Standard input is non-blocking once anything in the process has used it as a stream.
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

export function readLine(): string | null {
  state.flush?.();
  if (replacement) return replacement.readLine();
  const parts: Buffer[] = [];
  for (input = input?.length ? input : readChunk(); input.length > 0; input = readChunk()) {
    const end = input.indexOf(10);
    parts.push(end < 0 ? input : input.subarray(0, end));
    if (end < 0) continue;
    input = input.subarray(end + 1);
    return Buffer.concat(parts).toString().replace(/\r$/, "");
  }
  return parts.length > 0 ? Buffer.concat(parts).toString() : null;
}

export function append(file: string, text: string): boolean {
  state.flush?.();
  if (replacement) return replacement.append(file, text);
  const { appendFileSync } = files("Write");
  try {
    appendFileSync(file, text);
    return true;
  } catch {
    return false;
  }
}

export function random(): number {
  return (replacement ?? Math).random();
}
