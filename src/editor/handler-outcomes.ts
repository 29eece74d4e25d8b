// What the optimiser makes of a module's handlers. Only the definitions that bear on them are compiled, so an error
// elsewhere does no harm.
import { type Ask, prune } from "../cache/cache.ts";
import { createGeneration, type GenerateSources, generateEnvironmentOf, type Interface } from "../driver/generation.ts";
import { type CheckedDefinition, type CheckedModule, everyModule, type Program } from "../driver/program.ts";
import { nth } from "../invariant.ts";
import type { Definition } from "../ir/term.ts";
import { visitDefinition } from "../ir/traverse.ts";
import type { HandlerReport } from "../optimize/optimizer.ts";
import { generate } from "../pipeline.ts";
import { memoize } from "./places.ts";

interface Outcomes extends Interface {
  readonly handlers: readonly HandlerReport[];
}

interface Contents {
  readonly globals: ReadonlySet<string>;
  readonly hasHandler: boolean;
}

const contents = memoize<Definition, Contents>();

function contentsOf({ desugared: { definition } }: CheckedDefinition): Contents {
  return contents(definition, () => {
    const globals = new Set<string>();
    let hasHandler = false;
    visitDefinition(definition, {
      value: (value) => value.kind === "global" && globals.add(value.name.key),
      computation({ kind }) {
        hasHandler ||= kind === "handle";
      },
    });
    return { globals, hasHandler };
  });
}

/** By item. A definition is absent if it, or one that it uses, has an error. */
export function handlerOutcomes(program: Program, module: CheckedModule): Map<string, HandlerReport[]> {
  const all = everyModule(program).flatMap(({ definitions }) => definitions);
  const byKey = new Map(all.flatMap((each) => each.names.map(({ key }) => [key, each] as const)));
  const usedBy = (each: CheckedDefinition): CheckedDefinition[] =>
    [...contentsOf(each).globals].flatMap((key) => byKey.get(key) ?? []);
  const roots = module.definitions.filter((each) => [each, ...usedBy(each)].some((one) => contentsOf(one).hasHandler));
  const needed = new Set(roots);
  for (const each of needed) for (const used of usedBy(each)) needed.add(used);

  const { cache, settings } = program;
  const packOf = (id: string) => cache.memoryPack<Outcomes>(`handlers ${JSON.stringify(settings)} ${id}`);
  function work({ module: id, item, stamp, names, desugared, inferred }: CheckedDefinition): Outcomes {
    const compute = (ask: Ask<GenerateSources>): Outcomes => {
      // Asking for its own schemes makes the result depend on them.
      for (const { key } of names) ask("scheme", key);
      const made = generate(desugared.definition, inferred.schemes, generateEnvironmentOf(ask), settings, "ocaml");
      return { implementations: made.implementations, unfolding: made.unfolding, handlers: made.handlers };
    };
    return cache.recall(packOf(id), {
      slot: nth(names, 0).key,
      item,
      input: stamp,
      sources: generation.sources,
      compute,
    }).entry.value;
  }
  const generation: ReturnType<typeof createGeneration<Outcomes>> = createGeneration(program, work);

  const compiled = new Set<CheckedDefinition>();
  const outcomes = new Map<string, HandlerReport[]>();
  for (const each of all) {
    if (!needed.has(each) || !each.sound || !usedBy(each).every((used) => compiled.has(used))) continue;
    const { handlers } = generation.resultOf(each);
    compiled.add(each);
    if (each.module === module.id) outcomes.set(each.item, [...(outcomes.get(each.item) ?? []), ...handlers]);
  }
  prune(packOf(module.id), module.file.byId);
  return outcomes;
}
