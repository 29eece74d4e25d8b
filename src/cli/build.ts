import { existsSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { UsageError } from "../driver/errors.ts";
import type { Outcome } from "../driver/link.ts";
import type { Program } from "../driver/program.ts";
import { type OutputMemory, type Written, writeOutputs } from "../host/output.ts";
import type { Project } from "../host/project.ts";
import { OCAML_PREFIX } from "../options.ts";
import { tuneForCompiling } from "./engine.ts";
import { type CompileFlags, ocamlLibraries, oneOf, projectOf, sourceFiles } from "./flags.ts";
import { plural, report, reportActivity } from "./report.ts";

interface BuildFlags extends CompileFlags {
  readonly out?: string;
  readonly target?: string;
  readonly executable?: boolean;
  readonly ocamlPrefix?: string;
  readonly ocamlLibrary?: string | readonly string[];
  readonly watch?: boolean;
}

export interface Destination {
  readonly folder: string;
  /** Builds of other files into the same folder leave this one's output alone. */
  readonly owner: string;
  readonly executable: boolean;
  readonly prefix: string | undefined;
  readonly libraries: readonly string[];
}

export interface Prepared extends Outcome {
  /** Only when `ok`. */
  write(signal?: AbortSignal): Written | Promise<Written>;
}

type Prepare = (program: Program, destination: Destination, project: Project) => Prepared;

/** A cache is worth saving when the user pauses, not between two quick saves. */
const IDLE_MS = 2000;

/** Node resolves a map's sources from where the map really is, so links are followed. */
function rootFrom(folder: string, project: Project): string {
  return relative(project.pathOf(project.idOf(folder)), project.pathOf(".")).replaceAll(sep, "/") || ".";
}

async function preparerFor(target: "js" | "ocaml"): Promise<Prepare> {
  if (target === "ocaml") return (await import("./build-ocaml.ts")).prepareOcaml;
  const { emitJs } = await import("../driver/emit-js.ts");
  const memory: OutputMemory = new Map();
  return (program, { folder, owner }, project) => {
    const { files, ok, diagnostics } = emitJs(program, { root: rootFrom(folder, project), parts: true });
    return { ok, diagnostics, write: () => writeOutputs(folder, files, { owner, memory }) };
  };
}

function summary({ written, unchanged, removed }: Written): string {
  const parts = [`${plural(written.length, "file")} written`, `${unchanged.length} unchanged`];
  return (removed.length > 0 ? [...parts, `${removed.length} removed`] : parts).join(", ");
}

/** Null when it has failed, and undefined when it is of no interest, because the files have changed. */
type Build = (
  program: Program,
  signal?: AbortSignal,
  isOutdated?: () => Promise<boolean>,
) => Promise<Written | null | undefined>;

async function watch(entries: readonly string[], project: Project, build: Build): Promise<number> {
  const { watchSession } = await import("../host/watch.ts");
  const { onStopSignal } = await import("../host/execute.ts");
  const complain = (error: unknown): void => console.error(`effc: ${error instanceof Error ? error.message : error}`);
  let idle: NodeJS.Timeout | undefined;
  const session = watchSession({
    entries,
    eager: true,
    onError: complain,
    async build(files, signal, { isOutdated, contentOf }) {
      clearTimeout(idle);
      const start = performance.now();
      const program = project.check(files, { contentOf });
      const written = await build(program, signal, isOutdated).catch((error) => {
        if (!signal.aborted) complain(error);
        return null;
      });
      const time = Math.round(performance.now() - start);
      if (written) console.error(`Built in ${time} ms: ${summary(written)}. Watching.`);
      else if (written === null && !signal.aborted) console.error("The build failed. Watching.");
      idle = setTimeout(project.save, IDLE_MS);
      return program.files.map(project.pathOf);
    },
  });
  await new Promise(onStopSignal);
  await session.close();
  clearTimeout(idle);
  project.save();
  return 0;
}

export async function buildCommand(given: readonly string[], flags: BuildFlags): Promise<number> {
  const target = oneOf("--target", flags.target ?? "js", ["js", "ocaml"]);
  if (flags.out === undefined) throw new UsageError("build needs an output folder: add --out DIR.");
  if (flags.executable && target !== "ocaml") {
    throw new UsageError("--executable needs --target ocaml. Node runs the JavaScript output as it stands.");
  }
  const prefix = flags.ocamlPrefix;
  if (prefix !== undefined && target !== "ocaml") throw new UsageError("--ocaml-prefix needs --target ocaml.");
  if (prefix !== undefined && !OCAML_PREFIX.pattern.test(prefix)) {
    throw new UsageError(`--ocaml-prefix is ${OCAML_PREFIX.expected}, not "${prefix}".`);
  }
  const project = projectOf(flags);
  const folder = resolve(flags.out);
  const inputs = given.map((path) => relative(folder, path).replaceAll(sep, "/")).sort();
  const destination = {
    folder,
    owner: JSON.stringify([target, inputs]),
    executable: flags.executable === true,
    prefix,
    libraries: ocamlLibraries(flags.ocamlLibrary, target),
  };
  const prepare = await preparerFor(target);
  tuneForCompiling();

  const build: Build = async (program, signal, isOutdated) => {
    const { ok, diagnostics, write } = prepare(program, destination, project);
    if (!ok && (await isOutdated?.())) return undefined;
    report(diagnostics);
    if (flags.verbose) reportActivity(program.activity);
    return ok ? await write(signal) : null;
  };

  if (flags.watch) {
    for (const path of given) if (!existsSync(path)) console.error(`effc: warning: There is no ${path} yet.`);
    return watch(given, project, build);
  }
  const written = await build(project.check(sourceFiles(given))).finally(project.save);
  if (written && flags.verbose) console.error(`output: ${summary(written)}`);
  return written ? 0 : 1;
}
