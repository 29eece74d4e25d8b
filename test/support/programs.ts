// Compiles and runs programs given as text. The CoreEff checker is on unless a test turns it off.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createCache } from "../../src/cache/cache.ts";
import { renderDiagnostic } from "../../src/diagnostics/render.ts";
import { createCompiler } from "../../src/driver/compiler.ts";
import { emitJs, prepareJs } from "../../src/driver/emit-js.ts";
import { emitOcaml, emitOcamlModules } from "../../src/driver/emit-ocaml.ts";
import { memoryHost } from "../../src/driver/host.ts";
import { prepareInterpreter } from "../../src/driver/interpret.ts";
import type { Outcome as Compiled, OutputFile, Runnable } from "../../src/driver/link.ts";
import type { Program } from "../../src/driver/program.ts";
import { bundle } from "../../src/emit/ocaml/index.ts";
import { nth } from "../../src/invariant.ts";
import type { Settings, Target } from "../../src/options.ts";
import { call } from "./effc.ts";
import { testExternals } from "./host.ts";
import { buildBatch } from "./ocaml-batch.ts";

/** One file's text, or several files, of which the entry is "main.eff" or else the first. */
export type Source = string | Readonly<Record<string, string | Uint8Array>>;
export type RunTarget = Target | "interpreter";

interface Run {
  readonly source: Source;
  readonly settings?: Partial<Settings>;
  /** Default: true. */
  readonly transcript?: boolean;
  /** Standard input. */
  readonly input?: string;
}

/** As `effc run` would end, but without warnings. `stderr` holds the diagnostics of a program that did not compile. */
export interface Outcome {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Shared by all the programs of a test file, so that the library is compiled once for each setting. */
const cache = createCache();

export function checkProgram(source: Source, settings: Partial<Settings> = {}, transcript = false): Program {
  const files = typeof source === "string" ? { "main.eff": source } : source;
  const entry = "main.eff" in files ? "main.eff" : nth(Object.keys(files), 0);
  const compiler = createCompiler({ host: memoryHost(files), settings: { verify: true, ...settings }, cache });
  return compiler.check([entry], { transcript });
}

function errorsOf({ diagnostics }: Compiled): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return errors.map((error) => `${renderDiagnostic(error)}\n`).join("");
}

/** Throws when it does not compile. */
export function compileProgram(source: Source, target: Target, settings?: Partial<Settings>): readonly OutputFile[] {
  const program = checkProgram(source, settings);
  const emitted = target === "js" ? emitJs(program) : emitOcaml(program);
  if (!emitted.ok) throw new Error(errorsOf(emitted));
  return emitted.files;
}

function rejected(compiled: Compiled): Outcome {
  return { status: 1, stdout: "", stderr: errorsOf(compiled) };
}

function programOf({ source, settings, transcript = true }: Run): Program {
  return checkProgram(source, settings, transcript);
}

/** `Write` succeeds and touches no file. */
export function runHere(runnable: Runnable, input: string): Outcome {
  if (!runnable.ok) return rejected(runnable);
  const stdout: Uint8Array[] = [];
  const stderr: Uint8Array[] = [];
  const lines = (input.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => Buffer.from(line.replace(/\r?\n$/, "")));
  const error = runnable.run({
    print: (bytes) => void stdout.push(bytes),
    report: (bytes) => void stderr.push(bytes),
    readLine: () => lines.shift() ?? null,
    append: () => true,
    random: Math.random,
    ...(runnable.imports && {
      externals: testExternals(runnable.imports, (text) => void stdout.push(Buffer.from(text))),
    }),
  });
  if (error !== null) stderr.push(Buffer.from(`error: ${error}\n`));
  return {
    status: error === null ? 0 : 1,
    stdout: Buffer.concat(stdout).toString(),
    stderr: Buffer.concat(stderr).toString(),
  };
}

async function runNative(runs: readonly Run[]): Promise<Outcome[]> {
  const emitted = runs.map((run) => emitOcamlModules(programOf(run)));
  // Different settings often give the same code, which need be built only once.
  const distinct = new Map(emitted.filter(({ ok }) => ok).map(({ modules }) => [bundle(modules), modules]));
  if (distinct.size === 0) return emitted.map(rejected);
  const indices = new Map([...distinct.keys()].map((text, index) => [text, String(index)]));
  const folder = mkdtempSync(join(tmpdir(), "eff-batch-"));
  try {
    const executable = await buildBatch([...distinct.values()], folder);
    const outcomes: Outcome[] = [];
    for (const [position, compiled] of emitted.entries()) {
      const index = compiled.ok ? indices.get(bundle(compiled.modules)) : undefined;
      const { input } = nth(runs, position);
      outcomes.push(index ? await call(folder, executable, [index], { input }) : rejected(compiled));
    }
    return outcomes;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** On OCaml, one build serves them all. */
export async function runPrograms(runs: readonly Run[], target: RunTarget): Promise<Outcome[]> {
  if (target === "ocaml") return runNative(runs);
  const prepare = target === "js" ? prepareJs : prepareInterpreter;
  return runs.map((run) => runHere(prepare(programOf(run)), run.input ?? ""));
}

export async function runProgram(
  source: Source,
  { target = "js", ...run }: Omit<Run, "source"> & { readonly target?: RunTarget } = {},
): Promise<Outcome> {
  return nth(await runPrograms([{ source, ...run }], target), 0);
}
