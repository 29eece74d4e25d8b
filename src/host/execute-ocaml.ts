import { accessSync, constants, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { OutputFile } from "../driver/link.ts";
import { executableTarget } from "../emit/ocaml/index.ts";
import { nth } from "../invariant.ts";
import { buildExecutables } from "./dune.ts";
import { execute, inTemporaryFolder, onStopSignal, statusOfSignal } from "./execute.ts";
import { writeOutputs } from "./output.ts";

/** One dune project serves every run, so that the runtime is compiled once. Null when it cannot be written. */
function lastingFolder(cacheDir: string): string | null {
  const folder = join(cacheDir, "ocaml-run");
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return null;
  }
}

/** Builds the project's executable `name` and runs a copy, which another run's build cannot disturb. */
export function runOcaml(files: readonly OutputFile[], name: string, cacheDir: string | null): Promise<number> {
  return inTemporaryFolder(async (scratch) => {
    const stopping = new AbortController();
    const restore = onStopSignal((signal) => stopping.abort(signal));
    const folder = (cacheDir && lastingFolder(cacheDir)) || join(scratch, "project");
    const path = join(scratch, `${name}.exe`);
    try {
      const prepare = (): void => void writeOutputs(folder, files, { owner: "run", overwrite: true });
      const programs = await buildExecutables(folder, [executableTarget(name)], { prepare, signal: stopping.signal });
      writeFileSync(path, nth(programs, 0), { mode: 0o700 });
    } catch (error) {
      if (stopping.signal.aborted) return statusOfSignal(stopping.signal.reason);
      throw error;
    } finally {
      restore();
    }
    return execute(path, []);
  });
}
