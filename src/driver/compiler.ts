// Checks whole programs. It does no I/O: files come through a host, and stored results through a cache.

import { type Cache, createCache } from "../cache/cache.ts";
import { type Diagnostic, type Location, toDiagnostic } from "../diagnostics/diagnostic.ts";
import type { Offsets } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/span.ts";
import { nth, present } from "../invariant.ts";
import { isCopy, isLibrary } from "../ir/module.ts";
import { LIBRARY, type ModuleId, nameOfKey } from "../ir/name.ts";
import { DEFAULT_SETTINGS, type Settings } from "../options.ts";
import { type Item, offsetsOf } from "../syntax/item.ts";
import type { CheckStep } from "./check-module.ts";
import { programChecker } from "./check-program.ts";
import { inheritFacts, renewFacts } from "./facts.ts";
import { loadGraph } from "./graph.ts";
import type { Host } from "./host.ts";
import { withLayoutHint } from "./layout-hint.ts";
import { follow, type Trail } from "./precedent.ts";
import { type Facts, hasErrors, type Program } from "./program.ts";
import { type SourceFile, sourceReader } from "./sources.ts";
import { isWorthSaying } from "./warnings.ts";

interface CompilerOptions {
  readonly host: Host;
  readonly settings?: Partial<Settings>;
  /** May be shared with other compilers. By default, a new one in memory. */
  readonly cache?: Cache;
}

export interface CheckOptions {
  /** Makes the entries echo each item as it runs. */
  readonly transcript?: boolean;
  /** The names of library modules to check even if the program does not mention them. */
  readonly library?: readonly string[];
}

export interface Compiler {
  /** Reads the files afresh, and works only on what has changed. */
  check(entries: readonly ModuleId[], options?: CheckOptions): Program;
}

function locators(fileOf: (id: ModuleId) => SourceFile | undefined): Pick<Program, "locate" | "location" | "anchor"> {
  let latest: SourceFile | undefined;
  /** Leaves its file in `latest`. Spans come in runs from one file, which saves taking the id apart. */
  function itemOf(id: string): Item {
    const near = latest?.byId.get(id);
    if (near) return near.item;
    // An item's id has the form of a name's key.
    latest = fileOf(nameOfKey(id).module);
    return present(latest?.byId.get(id), `item ${id}`).item;
  }
  function find(span: Span): { file: SourceFile; offsets: Offsets } {
    const offsets = offsetsOf(itemOf(span.item), span);
    return { file: present(latest, "file of a span"), offsets };
  }
  return {
    locate(span) {
      // A mapper is no one's source.
      if (span.item === "") return { file: LIBRARY, line: 1, column: 1, character: 0 };
      const { file, offsets } = find(span);
      return file.locator.position(offsets.start);
    },
    anchor(id) {
      if (id === "") return { file: LIBRARY, line: 1, column: 1, character: 0, layout: null };
      const { start, offsets } = itemOf(id);
      const { file, line, column, character } = present(latest, "file of an item").locator.position(start);
      return { file, line, column, character, layout: offsets };
    },
    location(span): Location {
      const { file, offsets } = find(span);
      return file.locator.location(offsets);
    },
  };
}

/** Once each: a top-level pattern is typed with each of its variables, and may be blamed as often. */
function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((each) => [`${each.line} ${each.column} ${each.message}`, each]));
  return [...distinct.values()].sort((left, right) => left.line - right.line || left.column - right.column);
}

export function createCompiler({ host, settings: given = {}, cache = createCache() }: CompilerOptions): Compiler {
  const settings: Settings = {
    simplify: given.simplify ?? DEFAULT_SETTINGS.simplify,
    optimize: given.optimize ?? DEFAULT_SETTINGS.optimize,
    stdlib: given.stdlib ?? DEFAULT_SETTINGS.stdlib,
    verify: given.verify ?? DEFAULT_SETTINGS.verify,
    coverage: given.coverage,
  };
  const readSource = sourceReader();
  let last: { readonly trail: Trail<CheckStep>; readonly facts: Facts } | null = null;

  function check(entries: readonly ModuleId[], { transcript = false, library = [] }: CheckOptions = {}): Program {
    const graph = loadGraph(host, entries, readSource);
    const activity = { inferred: { hits: 0, misses: [] }, generated: { hits: 0, misses: [] } };
    const checking = { settings, cache, activity, facts: inheritFacts(last?.facts) };
    const precedent = follow(last?.trail ?? null);
    const { visited, checkFile, loadLibrary } = programChecker(
      { ...checking, precedent, backlog: { jobs: [], actions: [] } },
      readSource,
    );
    for (const name of library) loadLibrary(name);
    const modules = [...graph.modules].map(([id, node]) => checkFile(node, transcript && entries.includes(id)));
    const trail = precedent.finish();
    if (last && trail.outline !== last.trail.outline) renewFacts(checking.facts, trail.steps);
    last = { trail, facts: checking.facts };
    const { locate, location, anchor } = locators((id) => visited.get(id)?.node.file);
    const all = [...visited.values()].map(({ module }) => module);
    const diagnostics = [...visited.values()].flatMap(({ node: { file, problems: early }, module, problems }) =>
      inOrder([
        ...early.map((problem) => toDiagnostic(problem, file.locator.location)),
        ...problems
          .filter((problem) => isWorthSaying(problem, module, all))
          .map((problem) => toDiagnostic(withLayoutHint(problem, file), location)),
      ]),
    );
    const libraries = [...visited].flatMap(([id, { module }]) => (isLibrary(id) && !isCopy(id) ? [module] : []));
    const ok = !hasErrors(diagnostics);
    return {
      ...checking,
      host,
      outline: trail.outline,
      ok,
      diagnostics,
      entries: [...new Set(entries)],
      files: graph.files,
      modules,
      library: nth(libraries, 0),
      libraries,
      moduleOf: (id) => visited.get(id)?.module,
      locate,
      location,
      anchor,
    };
  }

  return { check };
}
