import { UsageError } from "../driver/errors.ts";
import type { Outcome, Runnable } from "../driver/link.ts";
import type { Program } from "../driver/program.ts";
import { isFolder } from "../host/entries.ts";
import type { Project } from "../host/project.ts";
import { nth } from "../invariant.ts";
import { type CompileFlags, ocamlLibraries, oneOf, projectOf, sourceFiles } from "./flags.ts";
import { report, reportActivity } from "./report.ts";
import { terminalHost } from "./terminal-host.ts";

interface RunFlags extends CompileFlags {
  readonly target?: string;
  readonly quiet?: boolean;
  readonly ocamlLibrary?: string | readonly string[];
}

interface Startable extends Outcome {
  /** Gives the exit status. */
  start(): number | Promise<number>;
}

async function inProcess({ run, imports, ok, diagnostics }: Runnable, project: Project): Promise<Startable> {
  const loaded = ok && imports ? await (await import("../host/externals.ts")).loadExternals(imports, project) : null;
  const absent = loaded?.diagnostics ?? [];
  function start(): number {
    const error = run({ ...terminalHost(), ...(loaded && { externals: loaded.externals }) });
    if (error !== null) console.error(`error: ${error}`);
    return error === null ? 0 : 1;
  }
  return { ok: ok && absent.length === 0, diagnostics: [...diagnostics, ...absent], start };
}

async function native(program: Program, project: Project, libraries: readonly string[]): Promise<Startable> {
  const { emitOcaml } = await import("../driver/emit-ocaml.ts");
  const { runOcaml } = await import("../host/execute-ocaml.ts");
  const executables = [{ name: "main", entry: nth(program.entries, 0) }];
  const { files, ...outcome } = emitOcaml(program, { exports: false, executables, libraries });
  return { ...outcome, start: () => runOcaml(files, "main", project.cacheDir) };
}

const TARGETS = {
  js: async (program: Program, project: Project) =>
    inProcess((await import("../driver/emit-js.ts")).prepareJs(program), project),
  interpreter: async (program: Program, project: Project) =>
    inProcess((await import("../driver/interpret.ts")).prepareInterpreter(program), project),
  ocaml: native,
};

export async function runCommand(file: string, flags: RunFlags): Promise<number> {
  const target = oneOf("--target", flags.target ?? "js", ["js", "ocaml", "interpreter"]);
  if (isFolder(file)) throw new UsageError(`run takes one file, and ${file} is a folder.`);
  const libraries = ocamlLibraries(flags.ocamlLibrary, target);
  const project = projectOf(flags);
  const program = project.check(sourceFiles([file]), { transcript: !flags.quiet });
  const { ok, diagnostics, start } = await TARGETS[target](program, project, libraries);
  report(diagnostics);
  if (flags.verbose) reportActivity(program.activity);
  project.save();
  return ok ? await start() : 1;
}
