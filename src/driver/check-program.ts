// Checks the modules of one program: its files in order, and its copies and library modules as they are asked for.
import { type LibraryModules, moduleScopes } from "../desugar/module-scope.ts";
import { extraParameter, missingParameters, unknownModule } from "../diagnostics/module-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/span.ts";
import { present } from "../invariant.ts";
import { copyModule, homeOf, isLibrary, libraryModule, moduleName } from "../ir/module.ts";
import { LIBRARY, type ModuleId } from "../ir/name.ts";
import type { PlainType } from "../ir/plain-type.ts";
import { LIBRARY_MODULES, STDLIB_SOURCE } from "../stdlib/index.ts";
import type { Tokens } from "../syntax/ast.ts";
import { type Checking, checkModule, type Given, type Used } from "./check-module.ts";
import { copyOf, leafModule, type ModuleNode, parametersOf } from "./graph.ts";
import { type CheckedModule, hasErrors } from "./program.ts";
import type { ReadSource, SourceItem } from "./sources.ts";

export interface Visited {
  readonly node: ModuleNode;
  readonly module: CheckedModule;
  readonly problems: readonly Problem[];
}

interface ProgramChecker {
  /** By id, each after those that it uses: files, copies and library modules. */
  readonly visited: ReadonlyMap<ModuleId, Visited>;
  checkFile(node: ModuleNode, transcript: boolean): CheckedModule;
  /** Null when there is none of that name. */
  loadLibrary(name: string): ModuleId | null;
}

export function programChecker(checking: Checking, readSource: ReadSource): ProgramChecker {
  const { settings, facts } = checking;
  const visited = new Map<ModuleId, Visited>();
  const started = new Set<ModuleId>();
  const ordinals = new Map<string, number>();
  const library: LibraryModules = { names: settings.stdlib ? Object.keys(LIBRARY_MODULES) : [], load: loadLibrary };
  const openScope = moduleScopes(library);

  function loadLibrary(name: string): ModuleId | null {
    if (!library.names.includes(name)) return null;
    const id = libraryModule(name);
    if (!started.has(id)) visit(leafModule(readSource(id, LIBRARY_MODULES[name] ?? "")), id, null, false);
    // One that is still being checked has been reached in a cycle.
    return visited.has(id) ? id : null;
  }

  function copy(owner: ModuleId, alias: string, original: Visited, given: Given): CheckedModule {
    const { id: source } = original.module;
    const ordinal = ordinals.get(`${alias} ${owner}`) ?? 0;
    ordinals.set(`${alias} ${owner}`, ordinal + 1);
    const id = copyModule(owner, alias, isLibrary(source) ? moduleName(source) : null, ordinal);
    const made = visit(copyOf(original.node, id), source, given, false);
    // The original has had its say. Only what it could not have seen is news, such as a weak variable fixed twice.
    const isSound = !hasErrors(original.problems) && !hasErrors(original.node.problems);
    const problems = isSound ? made.problems.filter(({ severity }) => severity === "error") : [];
    visited.set(id, { ...made, problems });
    return made.module;
  }

  function use(node: ModuleNode, { id, item }: SourceItem, given: ReadonlyMap<string, PlainType> | undefined): Used {
    const { syntax } = item;
    const failed = (...problems: readonly Problem[]): Used => ({ module: null, isCopy: false, problems });
    if (syntax.kind !== "#use") return failed();
    const { path, args, alias } = syntax;
    const at = ({ from, to }: Tokens): Span => ({ item: id, from, to });
    const target = syntax.isLibrary ? loadLibrary(path.text) : (node.uses.get(id) ?? null);
    if (target === null) return syntax.isLibrary ? failed(unknownModule(at(path), path.text, library.names)) : failed();

    const used = present(visited.get(target), `module ${target}`);
    if (!used.node.file.legible && args.length > 0) return failed();
    const { parameters } = used.module;
    const written = syntax.isLibrary ? path.text : JSON.stringify(path.text);
    const extra = args.filter(({ name }) => !parameters.includes(name.text));
    if (extra.length > 0)
      return failed(...extra.map(({ name }) => extraParameter(at(name), written, name.text, parameters)));
    const missing = parameters.filter((text) => !args.some(({ name }) => name.text === text));
    if (missing.length > 0) return failed(missingParameters(at(path), written, missing, parameters));
    if (parameters.length === 0) return { module: used.module, isCopy: false, problems: [] };
    if (!given || !alias) return failed();
    return { module: copy(node.file.id, alias.text, used, given), isCopy: true, problems: [] };
  }

  function visit(node: ModuleNode, source: ModuleId, given: Given | null, transcript: boolean): Visited {
    const { id, legible } = node.file;
    started.add(id);
    const parameters = given ? [] : parametersOf(node);
    const scope = openScope(id, legible, parameters);
    const task = { node, source, scope, parameters, given, transcript };
    const result = { node, ...checkModule({ ...task, use: (item, types) => use(node, item, types) }, checking) };
    // A file with parameters never runs. Its copies do, and fix weak variables for themselves.
    if (parameters.length > 0)
      for (const [weak, { module }] of facts.fixes) if (homeOf(module) === id) facts.fixes.delete(weak);
    visited.set(id, result);
    return result;
  }

  visit(leafModule(readSource(LIBRARY, settings.stdlib ? STDLIB_SOURCE : "")), LIBRARY, null, false);
  return { visited, loadLibrary, checkFile: (node, transcript) => visit(node, node.file.id, null, transcript).module };
}
