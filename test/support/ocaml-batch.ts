// Builds independent OCaml programs into one executable, which runs the one whose index is its argument.
// It calls ocamlopt itself: dune would also compile each file to bytecode, and build the runtime in every new folder.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join, resolve } from "node:path";
import { execa } from "execa";
import { bundle, type OcamlModule } from "../../src/emit/ocaml/index.ts";
import { RUNTIME_SOURCES } from "../../src/emit/ocaml/runtime.ts";

/** Those of dune's default profile, without the debugging information. */
const FLAGS = [
  ...["-w", "@1..3@5..28@30..39@43@46..47@49..57@61..62-40", "-strict-sequence", "-strict-formats"],
  ...["-short-paths", "-opaque", "-O3", "-I", "+unix"],
];

/** A compiler that lives for a second need hardly collect its garbage. */
const ENVIRONMENT = { OCAMLRUNPARAM: "s=1M,o=400" };

/** Starting the compiler costs more than a small program does, but several files can be built side by side. */
const PROGRAMS_PER_FILE = 20;

/** An error or a warning from OCaml. */
export class OcamlComplaint extends Error {}

async function runTool(folder: string, tool: string, args: readonly string[]): Promise<string> {
  const result = await execa(tool, args, { cwd: folder, env: ENVIRONMENT, stdin: "ignore", reject: false });
  if (result.failed || result.stderr !== "") throw new OcamlComplaint(result.stderr || result.shortMessage);
  return result.stdout;
}

async function compileRuntime(folder: string): Promise<void> {
  for (const [path, text] of Object.entries(RUNTIME_SOURCES)) writeFileSync(join(folder, basename(path)), text);
  const names = Object.keys(RUNTIME_SOURCES).map((path) => basename(path));
  const sorted = await runTool(folder, "ocamldep", ["-sort", ...names.filter((name) => /\.mli?$/.test(name))]);
  await runTool(folder, "ocamlopt", [...FLAGS, "-a", "-o", "runtime.cmxa", ...sorted.trim().split(/\s+/)]);
  await runTool(folder, "ocamlopt", ["-c", "eff_stack.c"]);
}

/** The folder of the compiled runtime. All processes share it, until its sources or the OCaml compiler change. */
async function findRuntime(): Promise<string> {
  const inputs = JSON.stringify([await runTool(".", "ocamlopt", ["-config"]), FLAGS, RUNTIME_SOURCES]);
  const parent = resolve("node_modules", ".cache");
  const folder = join(parent, `eff-runtime-${createHash("sha256").update(inputs).digest("hex").slice(0, 16)}`);
  if (existsSync(folder)) return folder;
  mkdirSync(parent, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    await compileRuntime(draft);
    renameSync(draft, folder);
  } catch (error) {
    // Another process may have finished first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

let compiledRuntime: Promise<string> | undefined;

/** Gives the names of the files, without their extension. */
function writePrograms(programs: readonly (readonly OcamlModule[])[], folder: string): string[] {
  const names: string[] = [];
  for (let from = 0; from < programs.length; from += PROGRAMS_PER_FILE) {
    const functors = programs
      .slice(from, from + PROGRAMS_PER_FILE)
      .map((modules, index) => `module Program_${from + index} () = struct\n${bundle(modules)}end\n`);
    const name = `programs_${names.length}`;
    writeFileSync(join(folder, `${name}.ml`), functors.join("\n"));
    names.push(name);
  }
  return names;
}

function mainText(count: number): string {
  const cases = Array.from({ length: count }, (_, index) => {
    const path = `Programs_${Math.floor(index / PROGRAMS_PER_FILE)}.Program_${index}`;
    return `  | ${index} -> let module _ = ${path} () in ()\n`;
  });
  return `let () =\n  Eff_main.start ();\n  match int_of_string Sys.argv.(1) with\n${cases.join("")}  | _ -> exit 2\n`;
}

/** Gives the path of the executable, or throws an `OcamlComplaint`. `extraFlags` are for ocamlopt. */
export async function buildBatch(
  programs: readonly (readonly OcamlModule[])[],
  folder: string,
  extraFlags: readonly string[] = [],
): Promise<string> {
  compiledRuntime ??= findRuntime();
  const runtime = await compiledRuntime;
  const ocamlopt = (...args: readonly string[]): Promise<string> =>
    runTool(folder, "ocamlopt", [...FLAGS, ...extraFlags, "-I", runtime, ...args]);

  mkdirSync(folder, { recursive: true });
  const names = writePrograms(programs, folder);
  const waiting = [...names];
  const work = async (): Promise<void> => {
    for (let name = waiting.shift(); name; name = waiting.shift()) await ocamlopt("-c", `${name}.ml`);
  };
  // None may still be writing to the folder when the caller hears of a failure.
  for (const result of await Promise.allSettled(Array.from({ length: availableParallelism() }, work)))
    if (result.status === "rejected") throw result.reason;

  writeFileSync(join(folder, "main.ml"), mainText(programs.length));
  const stubs = join(runtime, existsSync(join(runtime, "eff_stack.obj")) ? "eff_stack.obj" : "eff_stack.o");
  const objects = ["unix.cmxa", "runtime.cmxa", stubs, ...names.map((name) => `${name}.cmx`)];
  await ocamlopt("-o", "main.exe", ...objects, "main.ml");
  return join(folder, "main.exe");
}
