import { execa } from "execa";
import { expect } from "vitest";
import { createCompiler } from "../../src/driver/compiler.ts";
import { emitOcaml } from "../../src/driver/emit-ocaml.ts";
import { memoryHost } from "../../src/driver/host.ts";
import { executableTarget } from "../../src/emit/ocaml/index.ts";
import { builtPath, duneBuild } from "../../src/host/dune.ts";
import type { Settings } from "../../src/options.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/folders.ts";
import type { Outcome } from "../support/programs.ts";

/** The dune project for these files, each an entry. `executables` are named as their files. */
export function projectOf(
  sources: Files,
  executables: readonly string[] = [],
  settings: Partial<Settings> = {},
): Record<string, string> {
  const program = createCompiler({ host: memoryHost(sources), settings }).check(Object.keys(sources));
  const { files, diagnostics } = emitOcaml(program, {
    executables: executables.map((name) => ({ name, entry: name })),
  });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return Object.fromEntries(files.map(({ path, text }) => [path, text]));
}

async function runBuilt(folder: string, target: string): Promise<Outcome> {
  const { exitCode, stdout, stderr } = await execa(builtPath(folder, target), {
    reject: false,
    stripFinalNewline: false,
  });
  return { status: exitCode ?? -1, stdout, stderr };
}

/** Builds OCaml of a caller's own, in a workspace that holds the generated project, under dune's default profile. */
export async function runCaller(generated: Files, main: string): Promise<Outcome> {
  const library = "lib/dune" in generated ? "eff_modules" : "eff_modules.runtime";
  const folder = temporaryFolder({
    "dune-project": "(lang dune 2.9)",
    "app/dune": `(executable (name main) (libraries ${library}))`,
    "app/main.ml": main,
  });
  writeFiles(`${folder}/generated`, generated);
  expect(await duneBuild(folder, { targets: ["app/main.exe"] })).toEqual({ warnings: "" });
  return runBuilt(folder, "app/main.exe");
}

export async function runExecutables(sources: Files, entries = Object.keys(sources)): Promise<Outcome[]> {
  const folder = temporaryFolder(projectOf(sources, entries));
  const targets = entries.map(executableTarget);
  expect(await duneBuild(folder, { targets })).toEqual({ warnings: "" });
  const outcomes: Outcome[] = [];
  for (const target of targets) outcomes.push(await runBuilt(folder, target));
  return outcomes;
}
