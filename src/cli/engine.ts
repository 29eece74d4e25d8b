import { readdirSync } from "node:fs";
import { availableParallelism, constants, getPriority, setPriority } from "node:os";
import { setFlagsFromString } from "node:v8";

const HELPER_THREADS = 4;
/** Enough to leave the main thread a core. More would starve the helpers on a busy machine, and it waits for them. */
const NICENESS = 10;

/**
 * V8 optimises on its helper threads however few cores there are, and they would take turns with the one that compiles.
 * On Linux each thread has a priority of its own.
 */
function putMainThreadFirst(): void {
  if (process.platform !== "linux" || availableParallelism() > HELPER_THREADS) return;
  try {
    const lower = Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW);
    for (const thread of readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) setPriority(thread, lower);
  } catch {
    // It only saves time.
  }
}

/**
 * The compiler is thousands of functions, none of them hot, so V8 does best to optimise many of them cheaply. These
 * flags would slow a user's program, and a bundler's process is not ours to tune, so they are only for commands that
 * do nothing but compile.
 */
export function tuneForCompiling(): void {
  putMainThreadFirst();
  setFlagsFromString("--no-turbo-inlining");
  // What a wave of definitions makes can outlive one collection. V8 would take it to last, and let garbage pile up.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Later versions have a cheaper optimiser of their own, and would complain of a flag that they lack.
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--no-turbo-inline-array-builtins");
  setFlagsFromString("--no-turbo-loop-peeling");
  setFlagsFromString("--interrupt-budget=50000");
}
