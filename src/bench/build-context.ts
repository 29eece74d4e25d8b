// What building the variants needs and gives, on either target.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { OutputFile } from "../driver/link.ts";
import type { Runner } from "./measure.ts";

export const ENGINES = ["auto", "bechamel", "sampler"] as const;
export type Engine = (typeof ENGINES)[number];

export interface BuildContext {
  /** A temporary folder, removed when the run ends. */
  readonly folder: string;
  readonly engine: Engine;
  /** The peer's compiler, when the user named one. */
  readonly peer: string | null;
  progress(text: string): void;
  note(text: string): void;
}

export interface Built {
  /** By job id. */
  readonly runners: ReadonlyMap<string, Runner>;
  readonly engine: string;
  readonly peer: string | null;
  readonly versions: readonly string[];
}

/** Another compiler of effect handlers. */
export interface Peer {
  readonly command: string;
  readonly name: string;
}

/** What a tool says of itself, or null if it does not run. */
export async function versionOf(command: string, ...args: readonly string[]): Promise<string | null> {
  const { failed, stdout } = await execa(command, args, { reject: false, stdin: "ignore" });
  return failed ? null : stdout.trim();
}

export class CompileFailure extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message}`).join("\n"));
    this.diagnostics = diagnostics;
  }
}

export function writeAll(folder: string, files: readonly OutputFile[]): void {
  for (const { path, text } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}
