// Runs a program, which keeps this thread until it ends or the page stops it.
import { prepareJs } from "../../../src/driver/emit-js.ts";
import type { Program } from "../../../src/driver/program.ts";
import { type Answers, MOST_OUTPUT, type Printed } from "../protocol.ts";
import { textOf } from "./checking.ts";

/** More messages than this in a period would keep the page from answering Stop. */
const BURST = 50;
const PERIOD_MS = 100;

interface Printer {
  print(stream: Printed["stream"], text: string): void;
  flush(): void;
}

/** No timer can fire while the program runs, so text is sent at once, and is held back only in a flood. */
function createPrinter(send: (parts: readonly Printed[]) => void): Printer {
  let held: { stream: Printed["stream"]; text: string }[] = [];
  let size = 0;
  let periodStart = 0;
  let sent = 0;
  function flush(): void {
    if (held.length > 0) send(held);
    held = [];
    size = 0;
  }
  function print(stream: Printed["stream"], text: string): void {
    const last = held.at(-1);
    if (last?.stream === stream && last.text.length < MOST_OUTPUT) last.text += text;
    else held.push({ stream, text: text.slice(-MOST_OUTPUT - 1) });
    size += text.length;
    while (size > 3 * MOST_OUTPUT && held.length > 1) size -= held.shift()?.text.length ?? 0;
    if (performance.now() - periodStart > PERIOD_MS) {
      periodStart = performance.now();
      // A flood that has lasted a whole period gets one message in the next.
      sent = sent > BURST ? BURST - 1 : 0;
    }
    if (sent++ < BURST) flush();
  }
  return { print, flush };
}

/** `Task.sleep` blocks on shared memory. A page without special headers has it only by way of WebAssembly. */
function allowSleeping(): void {
  const shared = new WebAssembly.Memory({ initial: 0, maximum: 0, shared: true }).buffer;
  globalThis.SharedArrayBuffer ??= shared.constructor as SharedArrayBufferConstructor;
}

export function run(program: Program, input: string, send: (parts: readonly Printed[]) => void): Answers["run"] {
  // Only a program that the checker has passed is linked: that is what keeps externals out.
  const prepared = program.ok ? prepareJs(program) : null;
  const { diagnostics } = prepared ?? program;
  if (diagnostics.length > 0) send([{ stream: "error", text: `${textOf(diagnostics)}\n\n` }]);
  if (!prepared?.ok) return "rejected";

  allowSleeping();
  const { print, flush } = createPrinter(send);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const lines = (input === "" ? [] : input.replace(/\n$/, "").split("\n")).values();
  try {
    const error = prepared.run({
      isWatched: true,
      print: (bytes) => print("out", decoder.decode(bytes)),
      report: (bytes) => print("error", decoder.decode(bytes)),
      readLine() {
        const { done, value } = lines.next();
        return done ? null : new TextEncoder().encode(value);
      },
      append: () => false,
      random: Math.random,
    });
    if (error !== null) print("error", `error: ${error}\n`);
    return error === null ? "finished" : "failed";
  } finally {
    flush();
  }
}
