// Optimises and lowers a checked program's definitions for one target: the user's all, the library's on demand.

import { type Ask, askDirectly } from "../cache/cache.ts";
import { present } from "../invariant.ts";
import { isLibraryCode } from "../ir/module.ts";
import type { ModuleId } from "../ir/name.ts";
import type { Generated, GenerateEnvironment } from "../lower/generated.ts";
import type { Target } from "../options.ts";
import { generate } from "../pipeline.ts";
import { hasCleanUps } from "./clean-ups.ts";
import { type InferSources, inferEnvironmentOf, inferSources } from "./environments.ts";
import { type CheckedDefinition, everyModule, type Program } from "./program.ts";

/** What generating a definition tells those that use it. */
export type Interface = Pick<Generated, "implementations" | "unfolding">;

export interface GenerateSources extends InferSources {
  implementation(key: string): Generated["implementations"][number] | undefined;
  unfolding(key: string): Generated["unfolding"] | undefined;
  cleansUp(key: string): boolean;
}

export function generateEnvironmentOf(ask: Ask<GenerateSources>): GenerateEnvironment {
  const { type, operation, scheme, weak } = inferEnvironmentOf(ask);
  return {
    type,
    operation,
    scheme,
    weak,
    implementation: (name) => present(ask("implementation", name.key), `implementation of ${name.text}`),
    unfolding: (name) => ask("unfolding", name.key) ?? null,
    cleansUp: () => ask("cleansUp", ""),
  };
}

interface Generation<Result> {
  readonly sources: GenerateSources;
  /** Works on the definition unless it has already. */
  resultOf(definition: CheckedDefinition): Result;
  /** Gives `resultOf` a result that was found some other way. */
  remember(definition: CheckedDefinition, result: Result): void;
  /** Makes `resultOf` work on it again. */
  forget(definition: CheckedDefinition): void;
  /** The result that defines the name: a library definition's, or one that has been asked for. */
  find(key: string): Result | undefined;
}

/**
 * Callers ask for the user's definitions in order, so each finds what it uses done. Only the library is entered
 * by recursion, which its small size bounds.
 */
export function createGeneration<Result extends Interface>(
  program: Program,
  work: (definition: CheckedDefinition) => Result,
  cleansUp = (): boolean => hasCleanUps(program),
): Generation<Result> {
  const library = new Map(
    everyModule(program)
      .flatMap(({ id, definitions }) => (isLibraryCode(id) ? definitions : []))
      .flatMap((each) => each.names.map(({ key }) => [key, each] as const)),
  );
  const done = new Map<string, { readonly result: Result; readonly member: number }>();
  let isCleaningUp: boolean | undefined;

  function resultOf(definition: CheckedDefinition): Result {
    const known = done.get(definition.names[0]?.key ?? "");
    if (known) return known.result;
    const result = work(definition);
    remember(definition, result);
    return result;
  }

  function remember({ names }: CheckedDefinition, result: Result): void {
    let member = 0;
    for (const { key } of names) done.set(key, { result, member: member++ });
  }

  function lookUp(key: string): { readonly result: Result; readonly member: number } | undefined {
    const known = done.get(key);
    const waiting = known ? undefined : library.get(key);
    if (!waiting) return known;
    resultOf(waiting);
    return done.get(key);
  }

  const sources: GenerateSources = {
    ...inferSources(program.facts),
    implementation(key) {
      const found = lookUp(key);
      return found?.result.implementations[found.member];
    },
    unfolding: (key) => lookUp(key)?.result.unfolding,
    cleansUp: () => (isCleaningUp ??= cleansUp()),
  };
  function forget({ names }: CheckedDefinition): void {
    for (const { key } of names) done.delete(key);
  }
  return { sources, resultOf, remember, forget, find: (key) => lookUp(key)?.result };
}

export interface Inspected extends CheckedDefinition {
  readonly environment: GenerateEnvironment;
  generated(): Generated;
}

/** A module's definitions with all that the stages were given and made, uncached. `generated` needs `program.ok`. */
export function inspect(program: Program, module: ModuleId, target: Target): readonly Inspected[] {
  const generation: Generation<Generated> = createGeneration(program, ({ desugared, inferred }) =>
    generate(desugared.definition, inferred.schemes, environment, program.settings, target),
  );
  const environment = generateEnvironmentOf(askDirectly(generation.sources));
  const pending = program.modules
    .flatMap((each) => [...each.copies, each])
    .flatMap(({ id, definitions }) => (isLibraryCode(id) ? [] : definitions))
    .reverse();
  const reached = new Set<CheckedDefinition>();

  function generated(definition: CheckedDefinition): Generated {
    while (!isLibraryCode(definition.module) && !reached.has(definition)) {
      const next = present(pending.pop(), "definition to inspect");
      generation.resultOf(next);
      reached.add(next);
    }
    return generation.resultOf(definition);
  }

  const found = present(
    everyModule(program).find(({ id }) => id === module),
    `module ${module}`,
  );
  return found.definitions.map((definition) => ({
    ...definition,
    environment,
    generated: () => generated(definition),
  }));
}
