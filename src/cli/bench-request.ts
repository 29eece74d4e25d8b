// Checks the options of `effc bench`, so that a wrong call fails before minutes of measuring.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ENGINES, type Engine } from "../bench/build-context.ts";
import { UsageError } from "../driver/errors.ts";
import { isFolder } from "../host/entries.ts";
import type { Target } from "../options.ts";
import { oneOf } from "./flags.ts";

export const OUTPUTS = ["json", "html", "markdown", "svg"] as const;
const MEASURING = [
  "suite",
  "target",
  "filter",
  "quick",
  "large",
  "rounds",
  "engine",
  "peer",
  "entry",
  "input",
] as const;

type Switch = "quick" | "large";
type Flag = (typeof OUTPUTS)[number] | (typeof MEASURING)[number] | "from";
export type BenchFlags = { readonly [F in Flag]?: F extends Switch ? boolean : string };

type Subject =
  | { readonly kind: "saved"; readonly path: string }
  | { readonly kind: "file"; readonly path: string; readonly entry: string; readonly input: number | null }
  | { readonly kind: "paper" | "handlers" | "apps" | "library" }
  | { readonly kind: "compiler" };

export interface BenchRequest {
  readonly subject: Subject;
  readonly target: Target | null;
  readonly rounds: number | null;
  readonly engine: Engine;
  readonly peer: string | null;
}

function refuse(flags: BenchFlags, unwanted: readonly Flag[], reason: string): void {
  const given = unwanted.find((flag) => flags[flag] !== undefined);
  if (given) throw new UsageError(`--${given} ${reason}.`);
}

function integer(flag: string, text: string): number {
  const value = /^-?\d[\d_]*$/.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
  if (!Number.isSafeInteger(value)) throw new UsageError(`${flag} is a whole number, not "${text}".`);
  return value;
}

function fileSubject(file: string, flags: BenchFlags): Subject {
  refuse(flags, ["suite", "filter", "large", "peer"], "does not go with a file");
  if (!existsSync(file) || isFolder(file)) throw new UsageError(`There is no file ${file}.`);
  const { entry, input } = flags;
  if (entry === undefined)
    throw new UsageError(`Name the function to time: effc bench ${file} --entry NAME --input N.`);
  if (!/^[a-z_][\w']*$/.test(entry)) throw new UsageError(`--entry is the name of a function, not "${entry}".`);
  return { kind: "file", path: resolve(file), entry, input: input === undefined ? null : integer("--input", input) };
}

function subjectOf(file: string | undefined, flags: BenchFlags): Subject {
  if (flags.from !== undefined) {
    refuse(flags, MEASURING, "does not go with --from, which measures nothing");
    if (file !== undefined) throw new UsageError("A file does not go with --from, which measures nothing.");
    return { kind: "saved", path: flags.from };
  }
  if (file !== undefined) return fileSubject(file, flags);
  refuse(flags, ["entry", "input"], "needs a file: effc bench FILE --entry NAME --input N");
  const kind = oneOf("--suite", flags.suite ?? "paper", ["paper", "handlers", "apps", "library", "compiler"]);
  if (kind !== "handlers") refuse(flags, ["large", "peer"], "needs --suite handlers");
  if (kind === "apps") refuse(flags, ["engine"], "does not go with --suite apps, which times whole processes");
  if (kind === "compiler")
    refuse(flags, ["rounds", "engine", "html", "markdown", "svg"], "does not go with --suite compiler");
  return { kind };
}

export function benchRequest(file: string | undefined, flags: BenchFlags): BenchRequest {
  const subject = subjectOf(file, flags);
  if (flags.quick) refuse(flags, ["large"], "does not go with --quick");
  const target = flags.target === undefined ? null : oneOf("--target", flags.target, ["ocaml", "js"]);
  if (target === "js") refuse(flags, ["engine"], "chooses what times OCaml; JavaScript is timed by tinybench");
  const rounds = flags.rounds === undefined ? null : integer("--rounds", flags.rounds);
  if (rounds !== null && rounds < 1) throw new UsageError("--rounds is at least 1.");
  for (const output of OUTPUTS) {
    const path = flags[output];
    if (path === undefined) continue;
    if (isFolder(path)) throw new UsageError(`Cannot write ${path}: it is a folder.`);
    if (!isFolder(dirname(path))) throw new UsageError(`Cannot write ${path}: there is no folder ${dirname(path)}.`);
  }
  // The peer runs in another folder, where a relative path would not hold.
  const peer = flags.peer !== undefined && /[\\/]/.test(flags.peer) ? resolve(flags.peer) : (flags.peer ?? null);
  return { subject, target, rounds, peer, engine: oneOf("--engine", flags.engine ?? "auto", ENGINES) };
}
