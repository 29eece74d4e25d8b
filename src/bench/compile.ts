// From an Eff variant to a checked program whose entry module defines `run`.
import { basename, join } from "node:path";
import { coarseScheme } from "../core/context.ts";
import type { Arrow } from "../core/type.ts";
import { UsageError } from "../driver/errors.ts";
import type { Outcome } from "../driver/link.ts";
import type { Program } from "../driver/program.ts";
import { openProject, type Project } from "../host/project.ts";
import { present } from "../invariant.ts";
import { CompileFailure, writeAll } from "./build-context.ts";
import type { EffVariant } from "./plan.ts";

type Checker = (variant: EffVariant) => Program;

/** Variants with the same settings share a project, so that the library is inferred once for each. */
export function createChecker(folder: string): Checker {
  const projects = new Map<string, Project>();
  return ({ file, settings, call }) => {
    const key = JSON.stringify(settings);
    const project = projects.get(key) ?? openProject({ root: process.cwd(), settings, cacheDir: null });
    projects.set(key, project);
    const program = succeeded(project.check([file]));
    return call === null ? program : checkCaller(project, file, call, folder);
  };
}

/** A user's function may give any type, so a module of ours calls it and prints the result for comparison. */
function checkCaller(project: Project, file: string, call: NonNullable<EffVariant["call"]>, folder: string): Program {
  const application = `${call.entry} ${call.takes === "int" ? "n" : "()"}`;
  const text = [
    `#use "${file.replace(/["\\]/g, "\\$&")}";;`,
    `let run (n : int) = ${application}`,
    "let answer (n : int) = to_string (run n)",
  ].join("\n");
  writeAll(folder, [{ path: "effc_caller.eff", text }]);
  const program = project.check([join(folder, "effc_caller.eff")]);
  const error = program.diagnostics.find(({ severity }) => severity === "error");
  const run = error ? null : arrowOf(program, "run");
  if (run?.parameters.length === 1 && run.result.kind !== "arrow") return program;
  const wanted = call.takes === "int" ? "one int" : "(), or one int with --input N";
  const cause = error ? [error.message, error.hint ?? ""].join(" ").trim() : `${call.entry} takes more arguments.`;
  throw new UsageError(`--entry must name a function in ${basename(file)} that takes ${wanted}. ${cause}`);
}

/** The type of a function of the entry module, as OCaml callers see it. */
export function arrowOf(program: Program, text: string): Arrow {
  const names = present(program.modules.at(-1), "entry module").definitions.flatMap(({ names }) => names);
  const name = present(
    names.findLast((each) => each.text === text),
    text,
  );
  const { type } = coarseScheme(present(program.facts.schemes.get(name.key), `scheme of ${text}`));
  return present(type.kind === "arrow" ? type : null, `function type of ${text}`);
}

export function succeeded<T extends Outcome>(outcome: T): T {
  if (!outcome.ok) throw new CompileFailure(outcome.diagnostics);
  return outcome;
}
