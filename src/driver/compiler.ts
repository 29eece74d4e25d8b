// Checks whole programs. It does no I/O: files come through a host, and stored results through a cache.

import { type Cache, createCache } from "../cache/cache.ts";
import { moduleScopes } from "../desugar/module-scope.ts";
import { type Diagnostic, type Location, toDiagnostic } from "../diagnostics/diagnostic.ts";
import type { Offsets } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/span.ts";
import { present } from "../invariant.ts";
import { BUILTIN_OPERATIONS, BUILTIN_TYPES } from "../ir/declaration.ts";
import { LIBRARY, type ModuleId, nameOfKey } from "../ir/name.ts";
import { DEFAULT_SETTINGS, type Settings } from "../options.ts";
import { STDLIB_SOURCE } from "../stdlib/index.ts";
import { offsetsOf } from "../syntax/item.ts";
import { checkModule } from "./check-module.ts";
import { leafModule, loadGraph, type ModuleNode } from "./graph.ts";
import type { Host } from "./host.ts";
import { withLayoutHint } from "./layout-hint.ts";
import { type CheckedModule, type Facts, hasErrors, type Program } from "./program.ts";
import { type SourceFile, sourceReader } from "./sources.ts";

interface CompilerOptions {
  readonly host: Host;
  readonly settings?: Partial<Settings>;
  /** May be shared with other compilers. By default, a new one in memory. */
  readonly cache?: Cache;
}

export interface CheckOptions {
  /** Makes the entries echo each item as it runs. */
  readonly transcript?: boolean;
}

interface Compiler {
  /** Reads the files afresh, and works only on what has changed. */
  check(entries: readonly ModuleId[], options?: CheckOptions): Program;
}

function builtinFacts(): Facts {
  return {
    types: new Map(BUILTIN_TYPES.map((type) => [type.name.key, type])),
    operations: new Map(BUILTIN_OPERATIONS.map((operation) => [operation.name.key, operation])),
    schemes: new Map(),
    origins: new Map(),
    fixes: new Map(),
  };
}

function locators(fileOf: (id: ModuleId) => SourceFile | undefined): Pick<Program, "locate" | "location"> {
  let latest: SourceFile | undefined;
  function find(span: Span): { file: SourceFile; offsets: Offsets } {
    // An item's id has the form of a name's key. Spans come in runs from one file, which saves taking it apart.
    const file = latest?.byId.has(span.item) ? latest : present(fileOf(nameOfKey(span.item).module), "file of a span");
    latest = file;
    return { file, offsets: offsetsOf(present(file.byId.get(span.item), `item ${span.item}`).item, span) };
  }
  return {
    locate(span) {
      // A mapper is no one's source.
      if (span.item === "") return { file: LIBRARY, line: 1, column: 1, character: 0 };
      const { file, offsets } = find(span);
      return file.locator.position(offsets.start);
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
  };
  const readSource = sourceReader();
  const libraryFile = readSource(LIBRARY, settings.stdlib ? STDLIB_SOURCE : "");

  function check(entries: readonly ModuleId[], { transcript = false }: CheckOptions = {}): Program {
    const graph = loadGraph(host, entries, readSource);
    const { locate, location } = locators((id) => (id === LIBRARY ? libraryFile : graph.modules.get(id)?.file));
    const activity = { inferred: { hits: 0, misses: [] }, generated: { hits: 0, misses: [] } };
    const checking = { settings, cache, activity, facts: builtinFacts() };
    const openScope = moduleScopes();
    const diagnostics: Diagnostic[] = [];

    function visit(node: ModuleNode): CheckedModule {
      const { id, legible, locator } = node.file;
      const echoes = transcript && entries.includes(id);
      const { module, problems } = checkModule(node, openScope(id, legible), echoes, checking);
      const found = [
        ...node.problems.map((problem) => toDiagnostic(problem, locator.location)),
        ...problems.map((problem) => toDiagnostic(withLayoutHint(problem, node.file), location)),
      ];
      for (const diagnostic of inOrder(found)) diagnostics.push(diagnostic);
      return module;
    }

    const library: CheckedModule = settings.stdlib
      ? visit(leafModule(libraryFile))
      : { id: LIBRARY, file: libraryFile, uses: [], types: [], operations: [], definitions: [] };
    const modules = [...graph.modules.values()].map(visit);
    const ok = !hasErrors(diagnostics);
    return {
      ...checking,
      ok,
      diagnostics,
      entries: [...new Set(entries)],
      files: graph.files,
      modules,
      library,
      locate,
      location,
    };
  }

  return { check };
}
