// How a module that Node was started on ends when it fails.
import { UnhandledEffect } from "./operations.ts";

/** A failure of the Eff program, as opposed to a fault in what runs it. A RangeError is a string too long to hold. */
export function isFailure(error: unknown): error is Error {
  return (
    error instanceof UnhandledEffect || error instanceof RangeError || (error as Error | null)?.constructor === Error
  );
}

function stop(error: Error): void {
  // The reader of the output has gone, as with `| head`.
  if ((error as NodeJS.ErrnoException).code === "EPIPE") return;
  const trace = process.sourceMapsEnabled || !isFailure(error) ? error.stack?.match(/\n {4}at .*/g) : null;
  console.error("%s", `error: ${error.message}${trace?.join("") ?? ""}`);
  process.exitCode = 1;
}

/** Changes nothing unless the process's main script is one of `programs`, which are relative to the module at `url`. */
export function reportErrors(url: string, programs: readonly string[]): void {
  const script = globalThis.process?.argv?.[1];
  if (!script || !process.getBuiltinModule || process.listeners("uncaughtException").includes(stop)) return;
  const { existsSync, realpathSync } = process.getBuiltinModule("node:fs");
  const isMain = (program: URL): boolean => existsSync(program) && realpathSync(program) === realpathSync(script);
  if (existsSync(script) && programs.some((program) => isMain(new URL(program, url))))
    process.on("uncaughtException", stop);
}
