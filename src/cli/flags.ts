// From the options that compiling commands share to a project.
import { existsSync } from "node:fs";
import { UsageError } from "../driver/errors.ts";
import { expandEntries } from "../host/entries.ts";
import { nearestCacheDir, openProject, type Project } from "../host/project.ts";
import { OCAML_LIBRARY, SIMPLIFY_LEVELS } from "../options.ts";

export interface CompileFlags {
  readonly simplify?: string;
  readonly optimize?: boolean;
  readonly stdlib?: boolean;
  readonly cache?: boolean;
  readonly cacheDir?: string;
  readonly verify?: boolean;
  readonly verbose?: boolean;
}

export function oneOf<Choice extends string>(flag: string, given: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((each) => each === given);
  if (!choice) throw new UsageError(`${flag} is one of ${choices.join(", ")}, not "${given}".`);
  return choice;
}

/** The flag may be given several times. */
export function ocamlLibraries(given: unknown, target: string): string[] {
  const names = [given ?? []].flat().map(String);
  if (names.length > 0 && target !== "ocaml") throw new UsageError("--ocaml-library needs --target ocaml.");
  const wrong = names.find((name) => !OCAML_LIBRARY.pattern.test(name));
  if (wrong !== undefined) throw new UsageError(`--ocaml-library is ${OCAML_LIBRARY.expected}, not "${wrong}".`);
  return names;
}

export function projectOf(flags: CompileFlags): Project {
  const { optimize, stdlib, verify } = flags;
  return openProject({
    root: process.cwd(),
    settings: { simplify: oneOf("--simplify", flags.simplify ?? "all", SIMPLIFY_LEVELS), optimize, stdlib, verify },
    cacheDir: flags.cache === false ? null : (flags.cacheDir ?? nearestCacheDir()),
    warn: (text) => console.error(`effc: warning: ${text}`),
  });
}

/** The files that arguments stand for. Naming one that does not exist is a wrong call, not an error in a program. */
export function sourceFiles(given: readonly string[]): string[] {
  for (const path of given) {
    if (existsSync(path)) continue;
    throw new UsageError(`There is no file ${path}.${existsSync(`${path}.eff`) ? ` Did you mean ${path}.eff?` : ""}`);
  }
  const files = expandEntries(given);
  if (files.length === 0) throw new UsageError(`There is no .eff file in ${given.join(", ")}.`);
  return files;
}
