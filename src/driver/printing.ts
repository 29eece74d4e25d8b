// Takes definitions from checked to printed, through the cache.

import { type Ask, keysAsked, type Pack, type Recalled } from "../cache/cache.ts";
import { resolveWeak } from "../core/weak.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { LinkedExport, PrintEnvironment, PrintedDefinition, Printer } from "../emit/backend.ts";
import { nth, present } from "../invariant.ts";
import { type ModuleId, type Name, nameOfKey } from "../ir/name.ts";
import type { Global } from "../lower/form.ts";
import { lowerMapper } from "../lower/mapper.ts";
import type { Target } from "../options.ts";
import { generateInStages } from "../pipeline.ts";
import { complete, type Staged } from "../staged.ts";
import { tight } from "../tight.ts";
import { createDependents } from "./dependents.ts";
import { type SignatureSources, signatureOf } from "./environments.ts";
import { createGeneration, type GenerateSources, generateEnvironmentOf, type Interface } from "./generation.ts";
import { type CheckedDefinition, count, type Program } from "./program.ts";
import { workAhead } from "./waves.ts";

export interface Backend<Code, Summary> {
  readonly target: Target;
  readonly printer: Printer<Code, Summary>;
  /** What the target cannot express in a definition. */
  problems?(definition: CheckedDefinition): readonly Problem[];
}

export interface Compiled<Code, Summary> extends Interface {
  readonly definitions: readonly PrintedDefinition<Code, Summary>[];
  readonly exports: readonly Omit<LinkedExport<Code>, "scheme" | "comment">[];
  readonly problems: readonly Problem[];
}

/** A summary is asked for by its global's role and the key of its name. */
type SummarySources<Summary> = SignatureSources & Record<Global["role"], (key: string) => Summary | undefined>;

type ModuleSources<Summary> = GenerateSources & SummarySources<Summary>;

export interface Printing<Code, Summary> {
  /** Works ahead on definitions that `compile` is about to be given, in this order. */
  prepare(definitions: readonly CheckedDefinition[]): void;
  /** The definitions before it must have been compiled, except for the library's. */
  compile(definition: CheckedDefinition): Compiled<Code, Summary>;
  /** Goes on to a later program with the same outline, whose definitions must each be revised, in order. */
  moveTo(program: Program): void;
  /** `old` was compiled from `before`, which stood in the definition's place. */
  revise(
    definition: CheckedDefinition,
    before: CheckedDefinition | undefined,
    old: Compiled<Code, Summary>,
  ): Compiled<Code, Summary>;
  definitionOf(global: Global): PrintedDefinition<Code, Summary>;
  /** Where the results for a module are kept. */
  packOf(module: ModuleId): Pack<Compiled<Code, Summary>>;
}

/** `sees` says whether a module's code may rely on how another has fixed a weak variable. */
export function createPrinting<Code, Summary>(
  program: Program,
  { target, printer, problems }: Backend<Code, Summary>,
  sees: (module: ModuleId, fixer: ModuleId) => boolean,
  cleansUp: () => boolean,
): Printing<Code, Summary> {
  const { cache, settings, facts } = program;
  let tally = program.activity.generated;
  const dependents = createDependents();
  const generation = createGeneration(program, compile, cleansUp);
  const printed = { main: new Map(), pure: new Map(), mapper: new Map() } as Record<
    Global["role"],
    Map<string, { readonly definition: PrintedDefinition<Code, Summary>; readonly summary: Summary }>
  >;
  const modules = new Map<ModuleId, ReturnType<typeof openModule>>();
  const summaries: SummarySources<Summary> = {
    typeDeclaration: generation.sources.typeDeclaration,
    operationDeclaration: generation.sources.operationDeclaration,
    main: (key) => find("main", key)?.summary,
    pure: (key) => find("pure", key)?.summary,
    mapper: (key) => find("mapper", key)?.summary,
  };

  function publish(definition: PrintedDefinition<Code, Summary>): void {
    for (const { global, summary } of definition.defines)
      printed[global.role].set(global.name.key, { definition, summary });
  }

  function find(role: Global["role"], key: string): ReturnType<(typeof printed)["main"]["get"]> {
    const known = printed[role].get(key);
    if (known) return known;
    if (role !== "mapper") generation.find(key);
    else if (facts.types.has(key)) printMapper(nameOfKey(key));
    return printed[role].get(key);
  }

  /** `own` holds what the same definition has printed so far. */
  function environmentOf(
    ask: Ask<SummarySources<Summary>>,
    own: readonly PrintedDefinition<Code, Summary>[],
  ): PrintEnvironment<Summary> {
    const { type, operation } = signatureOf(ask);
    const mine = {
      main: new Map<string, Summary>(),
      pure: new Map<string, Summary>(),
      mapper: new Map<string, Summary>(),
    };
    for (const { defines } of own)
      for (const { global, summary } of defines) mine[global.role].set(global.name.key, summary);
    return {
      type,
      operation,
      coverage: settings.coverage,
      summary: ({ role, name }) =>
        (mine[role].has(name.key) ? mine[role].get(name.key) : ask(role, name.key)) as Summary,
    };
  }

  function printMapper(type: Name): void {
    const { entry } = cache.recall(cache.memoryPack<PrintedDefinition<Code, Summary>>(`mapper ${target}`), {
      slot: type.key,
      item: "",
      input: "",
      sources: summaries,
      compute(ask) {
        const environment = environmentOf(ask, []);
        return printer.definition(lowerMapper(type, environment), environment);
      },
    });
    publish(entry.value);
  }

  function openModule(module: ModuleId): {
    pack: Pack<Compiled<Code, Summary>>;
    sources: ModuleSources<Summary>;
  } {
    const { simplify, optimize, verify } = settings;
    const weak: GenerateSources["weak"] = (id) => {
      const fix = facts.fixes.get(id);
      return fix && sees(module, fix.module) ? fix.skeleton : null;
    };
    // Code that was generated without knowing of a fix shows the variable in its scheme.
    const implementation: GenerateSources["implementation"] = (key) => {
      const found = generation.sources.implementation(key);
      if (!found || facts.fixes.size === 0) return found;
      const scheme = resolveWeak(found.scheme, weak);
      return scheme === found.scheme ? found : { ...found, scheme };
    };
    return {
      pack: cache.pack(`${target} ${simplify} ${optimize} ${verify}${settings.coverage ? " coverage" : ""} ${module}`),
      sources: { ...generation.sources, ...summaries, weak, implementation },
    };
  }

  function moduleOf(id: ModuleId): ReturnType<typeof openModule> {
    const module = modules.get(id) ?? openModule(id);
    modules.set(id, module);
    return module;
  }

  function* print(checked: CheckedDefinition, ask: Ask<ModuleSources<Summary>>): Staged<Compiled<Code, Summary>> {
    const found = problems?.(checked) ?? [];
    const environment = generateEnvironmentOf(ask);
    const schemes = checked.names.map(environment.scheme);
    const generated = yield* generateInStages(checked.desugared.definition, schemes, environment, settings, target);
    const definitions: PrintedDefinition<Code, Summary>[] = [];
    yield;
    for (const lowered of generated.definitions)
      definitions.push(printer.definition(lowered, environmentOf(ask, definitions)));
    if (generated.external) definitions.push(printer.external(generated.external, environmentOf(ask, definitions)));
    yield;
    const afterwards = environmentOf(ask, definitions);
    const exports = generated.exports.map((value) => {
      const { code, uses } = printer.export(value, afterwards);
      return { name: value.name, code, uses: tight(uses) };
    });
    const { implementations, unfolding } = generated;
    return { implementations, unfolding, definitions: tight(definitions), exports, problems: found };
  }

  function* recall(checked: CheckedDefinition): Staged<Recalled<Compiled<Code, Summary>>> {
    const { pack, sources } = moduleOf(checked.module);
    const { key } = nth(checked.names, 0);
    const recalled = yield* cache.recallInStages(pack, {
      slot: key,
      item: checked.item,
      input: checked.stamp,
      sources,
      compute: (ask) => print(checked, ask),
    });
    const { trace, value } = recalled.entry;
    dependents.note(key, trace);
    for (const definition of value.definitions) publish(definition);
    return recalled;
  }

  function compile(checked: CheckedDefinition): Compiled<Code, Summary> {
    const { entry, hit } = complete(recall(checked));
    count(tally, hit, nth(checked.names, 0));
    return entry.value;
  }

  function prepare(all: readonly CheckedDefinition[]): void {
    const made = new Set<CheckedDefinition>();
    function* work(checked: CheckedDefinition): Staged<void> {
      generation.remember(checked, (yield* recall(checked)).entry.value);
      made.add(checked);
    }
    const isNew = ({ module, names, stamp }: CheckedDefinition): boolean =>
      moduleOf(module).pack.entries.get(nth(names, 0).key)?.input !== stamp;
    workAhead(
      all.map((each) => ({
        names: each.names,
        mentions: () => keysAsked(each.trace, "scheme"),
        work: isNew(each) ? work(each) : null,
      })),
    );
    for (const each of all) if (made.has(each)) count(tally, false, nth(each.names, 0));
  }

  function revise(
    checked: CheckedDefinition,
    before: CheckedDefinition | undefined,
    old: Compiled<Code, Summary>,
  ): Compiled<Code, Summary> {
    const isSuspect = dependents.suspects.size > 0 && dependents.suspects.has(nth(checked.names, 0).key);
    if (!isSuspect && (checked === before || checked.stamp === before?.stamp)) {
      tally.hits++;
      return old;
    }
    generation.forget(checked);
    for (const { defines } of old.definitions)
      for (const { global } of defines) printed[global.role].delete(global.name.key);
    const compiled = generation.resultOf(checked);
    if (compiled === old) return old;
    for (const { key } of checked.names) dependents.disturb(key);
    for (const { defines } of [...old.definitions, ...compiled.definitions])
      for (const { global } of defines) dependents.disturb(global.name.key);
    return compiled;
  }

  return {
    prepare,
    compile: generation.resultOf,
    moveTo({ activity }) {
      tally = activity.generated;
    },
    revise,
    definitionOf: ({ role, name }) => present(find(role, name.key), `${role} code of ${name.text}`).definition,
    packOf: (module) => moduleOf(module).pack,
  };
}
