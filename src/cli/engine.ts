import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";

/**
 * The compiler is thousands of functions, none of them hot. Left alone, V8 spends longer optimising them than a
 * large build takes, and these flags save about a quarter of its time. They would slow a user's program, and a
 * bundler's process is not ours to tune, so they are only for commands that do nothing but compile.
 */
export function tuneForCompiling(): void {
  setFlagsFromString("--no-turbo-inlining");
  // What a wave of definitions makes can outlive one collection. V8 would take it to last, and let garbage pile up.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Optimising is done in the background, where it is free only on a core of its own. Later versions have no such
  // flag, and would complain.
  if (process.versions.v8.startsWith("11."))
    setFlagsFromString(`--interrupt-budget=${availableParallelism() > 1 ? 80_000 : 300_000}`);
}
