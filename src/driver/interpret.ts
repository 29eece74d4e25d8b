import { askDirectly } from "../cache/cache.ts";
import { interpret } from "../interpret/index.ts";
import { inferSources, signatureOf } from "./environments.ts";
import type { Runnable } from "./link.ts";
import { type Program, runningModules } from "./program.ts";

export function prepareInterpreter(program: Program): Runnable {
  const { ok, diagnostics, locate } = program;
  const definitions = runningModules(program).flatMap((module) =>
    module.definitions.map(({ desugared }) => desugared.definition),
  );
  const signature = signatureOf(askDirectly(inferSources(program.facts)));
  return { ok, diagnostics, run: (host) => interpret(definitions, { ...signature, locate }, host) };
}
