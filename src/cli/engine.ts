import { setFlagsFromString } from "node:v8";

/**
 * The compiler is thousands of functions, none of them hot, so V8 does best to optimise many of them cheaply. These
 * flags would slow a user's program, and a bundler's process is not ours to tune, so they are only for commands that
 * do nothing but compile.
 */
export function tuneForCompiling(): void {
  setFlagsFromString("--no-turbo-inlining");
  // What a wave of definitions makes can outlive one collection. V8 would take it to last, and let garbage pile up.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Later versions have a cheaper optimiser of their own, and would complain of a flag that they lack.
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--no-turbo-inline-array-builtins");
  setFlagsFromString("--no-turbo-loop-peeling");
  setFlagsFromString("--interrupt-budget=25000");
}
