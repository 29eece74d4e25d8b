import { askDirectly } from "../cache/cache.ts";
import { diverges } from "../core/diverges.ts";
import { toDiagnostic } from "../diagnostics/diagnostic.ts";
import { type Globals, interpret } from "../interpret/index.ts";
import type { ClauseEnvironment } from "../ir/clauses.ts";
import type { Definition } from "../ir/term.ts";
import { entryProblems } from "./borders.ts";
import { inferEnvironmentOf, inferSources } from "./environments.ts";
import { guardExternals, targetProblems } from "./externals.ts";
import type { Runnable } from "./link.ts";
import { hasErrors, type Program, runningModules } from "./program.ts";

/** What is still to be run of a program, and what its earlier parts have left. */
interface Part {
  readonly definitions: Iterable<Definition>;
  readonly globals: Globals;
}

export function prepareInterpreter(program: Program, part?: Part): Runnable {
  const { locate } = program;
  const problems = program.ok ? [...entryProblems(program, program.entries), ...targetProblems(program, "js")] : [];
  const diagnostics = [...program.diagnostics, ...problems.map((problem) => toDiagnostic(problem, program.location))];
  const ok = !hasErrors(diagnostics);
  const definitions =
    part?.definitions ??
    runningModules(program).flatMap((module) => module.definitions.map(({ desugared }) => desugared.definition));
  const { type, operation, scheme } = inferEnvironmentOf(askDirectly(inferSources(program.facts)));
  const signature: ClauseEnvironment = { type, operation, diverges: (name, count) => diverges(scheme(name), count) };
  return {
    ok,
    diagnostics,
    ...guardExternals(program, (host) => interpret(definitions, { ...signature, locate }, host, part?.globals)),
  };
}
