// Builds a generated project with dune.
import { mkdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { UsageError } from "../driver/errors.ts";
import { readIfPresent } from "./atomic.ts";
import { isRunning, withFolderLock } from "./dune-lock.ts";

interface DuneOptions {
  /** Relative to the project. Without any, dune builds everything. */
  readonly targets?: readonly string[];
  readonly profile?: "dev" | "release";
  readonly signal?: AbortSignal;
  /** Added to the environment. */
  readonly env?: Readonly<Record<string, string>>;
}

export class DuneFailure extends Error {
  /** What dune printed. */
  readonly output: string;

  constructor(folder: string, output: string) {
    super(`dune could not build ${folder}:\n${output}`);
    this.output = output;
  }
}

function missing(tool: string): UsageError {
  const commands: Partial<Record<NodeJS.Platform, string>> = {
    darwin: "`brew install ocaml dune`",
    win32: "`winget install OCaml.opam`, `opam init` and `opam install dune`",
  };
  const command = commands[process.platform] ?? "`sudo apt-get install ocaml-nox ocaml-dune` (or `opam install dune`)";
  return new UsageError(`The OCaml target needs ${tool}, which is not on the PATH. Install it with ${command}.`);
}

/**
 * Dune lets one process at a time use a build folder. From 3.6 a second one fails, and from 3.19 it hands its targets
 * to the first, which builds them in its own profile, or never. So we have a folder that no one else's dune uses.
 */
function ownBuildFolder(folder: string): string {
  // Dune makes only the last folder of the path.
  mkdirSync(join(folder, "_build"), { recursive: true });
  return resolve(folder, "_build", "eff");
}

/** The holder of dune's lock writes its process id there. */
function isHeldByAnother(folder: string): boolean {
  const holder = Number(readIfPresent(join(folder, "_build", ".lock"))?.toString());
  return holder > 0 && isRunning(holder);
}

async function runDune(folder: string, buildFolder: string, options: DuneOptions): Promise<{ warnings: string }> {
  const { targets = [], profile = "dev", signal, env } = options;
  // Loaded late, since most commands never start a process.
  const { execa } = await import("execa");
  // Without --root, dune would build whatever project encloses the folder.
  const flags = ["--root", ".", "--build-dir", buildFolder, "--profile", profile, "--no-print-directory"];
  const settings = { cwd: folder, env, cancelSignal: signal, reject: false, all: true, stdin: "ignore" } as const;
  const result = await execa("dune", ["build", ...flags, ...targets], settings);
  signal?.throwIfAborted();
  const output = result.all?.trim() ?? "";
  if (!result.failed) return { warnings: output };

  const answers = async (tool: string, flag: string): Promise<boolean> => !(await execa(tool, [flag], settings)).failed;
  const [hasDune, hasOcaml] = await Promise.all([answers("dune", "--version"), answers("ocamlopt", "-version")]);
  signal?.throwIfAborted();
  if (!hasDune) throw missing("dune");
  if (!hasOcaml) throw missing("OCaml's native compiler, ocamlopt");
  throw new DuneFailure(folder, output || (result.shortMessage ?? ""));
}

/**
 * Builds into `_build`, unless the user's own dune, such as `dune build --watch`, is doing so. Waits for any other
 * build of ours in the folder. When cancelled, it rejects with the signal's reason once dune has ended.
 */
export function duneBuild(folder: string, options: DuneOptions = {}): Promise<{ warnings: string }> {
  async function build(): Promise<{ warnings: string }> {
    try {
      if (!isHeldByAnother(folder)) return await runDune(folder, "_build", options);
    } catch (error) {
      // The other dune may have started just before ours.
      if (!(error instanceof DuneFailure && isHeldByAnother(folder))) throw error;
    }
    return runDune(folder, ownBuildFolder(folder), options);
  }
  return withFolderLock(folder, build, options.signal);
}

export function builtPath(folder: string, target: string): string {
  return join(resolve(folder), "_build", "default", target);
}

/**
 * Gives the bytes of each executable. Nothing else builds in the folder from `prepare`, which may write the sources,
 * until they are read; so one folder can serve many programs, and its runtime is compiled once.
 */
export function buildExecutables(
  folder: string,
  targets: readonly string[],
  { prepare, signal }: { readonly prepare?: () => void; readonly signal?: AbortSignal } = {},
): Promise<Uint8Array[]> {
  const build = async (): Promise<Uint8Array[]> => {
    prepare?.();
    await runDune(folder, ownBuildFolder(folder), { targets, profile: "release", signal });
    return Promise.all(targets.map((target) => readFile(join(ownBuildFolder(folder), "default", target))));
  };
  return withFolderLock(folder, build, signal);
}
