import { askDirectly } from "../cache/cache.ts";
import { diverges } from "../core/diverges.ts";
import { toDiagnostic } from "../diagnostics/diagnostic.ts";
import { interpret } from "../interpret/index.ts";
import type { ClauseEnvironment } from "../ir/clauses.ts";
import { entryProblems } from "./borders.ts";
import { inferEnvironmentOf, inferSources } from "./environments.ts";
import { guardExternals, targetProblems } from "./externals.ts";
import type { Runnable } from "./link.ts";
import { hasErrors, type Program, runningModules } from "./program.ts";

export function prepareInterpreter(program: Program): Runnable {
  const { locate } = program;
  const problems = program.ok ? [...entryProblems(program, program.entries), ...targetProblems(program, "js")] : [];
  const diagnostics = [...program.diagnostics, ...problems.map((problem) => toDiagnostic(problem, program.location))];
  const ok = !hasErrors(diagnostics);
  const definitions = runningModules(program).flatMap((module) =>
    module.definitions.map(({ desugared }) => desugared.definition),
  );
  const { type, operation, scheme } = inferEnvironmentOf(askDirectly(inferSources(program.facts)));
  const signature: ClauseEnvironment = { type, operation, diverges: (name, count) => diverges(scheme(name), count) };
  return {
    ok,
    diagnostics,
    ...guardExternals(program, (host) => interpret(definitions, { ...signature, locate }, host)),
  };
}
