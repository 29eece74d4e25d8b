import { setFlagsFromString } from "node:v8";

/**
 * The compiler is thousands of functions, none of them hot. Left alone, V8 spends longer optimising them than a
 * large build takes, and these flags save about a quarter of its time. They would slow a user's program, and a
 * bundler's process is not ours to tune, so they are only for commands that do nothing but compile.
 */
export function tuneForCompiling(): void {
  setFlagsFromString("--no-turbo-inlining");
  // Later versions have no such flag, and would complain.
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=300000");
}
