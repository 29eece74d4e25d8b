// Gathers a program's printed definitions into modules, each with the library code that it needs.

import { askDirectly, prune } from "../cache/cache.ts";
import { type Diagnostic, toDiagnostic } from "../diagnostics/diagnostic.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type {
  Anchor,
  LinkEnvironment,
  LinkedExport,
  LinkedModule,
  Printed,
  PrintedDefinition,
} from "../emit/backend.ts";
import type { InterpreterHost } from "../interpret/index.ts";
import { present } from "../invariant.ts";
import { homeOf, isLibraryCode } from "../ir/module.ts";
import type { ModuleId } from "../ir/name.ts";
import { entryProblems, exportProblems } from "./borders.ts";
import { inferSources, signatureOf } from "./environments.ts";
import { UsageError } from "./errors.ts";
import { type HostImport, targetProblems } from "./externals.ts";
import { faultProblem } from "./faults.ts";
import { postorder } from "./postorder.ts";
import { type Backend, createPrinting, type Printing } from "./printing.ts";
import { type CheckedModule, hasErrors, type Program, withCopies } from "./program.ts";
import { weakVariablesOf } from "./weak-variables.ts";

export interface OutputFile {
  /** Relative to the output folder, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

export interface Outcome {
  readonly ok: boolean;
  /** Those of checking too. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Emitted extends Outcome {
  /** None unless `ok`. */
  readonly files: readonly OutputFile[];
}

export interface Runnable extends Outcome {
  /** What `InterpreterHost.externals` must hold. Null when the program declares no external. */
  readonly imports: readonly HostImport[] | null;
  /** Only when `ok`. Runs in this process, and gives the message of the error that stopped the program, if one did. */
  run(host: InterpreterHost): string | null;
}

export interface LinkOptions {
  /** False leaves out the exports, which a program that is only run has no use for. */
  readonly exports?: boolean;
  /**
   * Makes each module's code the same whichever program it is in, as bundlers need: it then ignores how the modules
   * that use it fix its weak variables.
   */
  readonly separate?: boolean;
  /** The modules that are to be run or imported by themselves. */
  readonly alone?: readonly ModuleId[];
}

interface Linked<Code, Summary> {
  /** In the order of evaluation. */
  readonly modules: readonly LinkedModule<Code, Summary>[];
  readonly environment: LinkEnvironment;
}

/** For each module: itself and all that it uses, directly or not. */
function reachable(program: Program): (module: ModuleId) => ReadonlySet<ModuleId> {
  const uses = new Map(program.modules.map(({ id, uses }) => [id, uses]));
  const found = new Map<ModuleId, ReadonlySet<ModuleId>>();
  return (module) => {
    const all = found.get(module) ?? new Set(postorder([module], (id) => uses.get(id) ?? []));
    found.set(module, all);
    return all;
  };
}

function supportOf<Code, Summary>(
  users: readonly (readonly Printed<Code>[])[],
  printing: Printing<Code, Summary>,
): PrintedDefinition<Code, Summary>[] {
  function needs(all: readonly Printed<Code>[]): Set<PrintedDefinition<Code, Summary>> {
    const needed = new Set<PrintedDefinition<Code, Summary>>();
    for (const { uses } of all) {
      for (const global of uses) {
        if (global.role === "mapper" || isLibraryCode(global.name.module)) needed.add(printing.definitionOf(global));
      }
    }
    return needed;
  }
  return postorder(needs(users.flat()), (definition) => needs([definition]));
}

function linkEnvironment(program: Program): LinkEnvironment {
  const texts = new Map([...program.libraries, ...program.modules].map(({ id, file }) => [id, file.parsed.text]));
  const anchors = new Map<string, Anchor>();
  return {
    ...signatureOf(askDirectly(inferSources(program.facts))),
    locate: program.locate,
    anchor(item) {
      const known = anchors.get(item);
      if (known) return known;
      const { file, line, column, character } = program.locate({ item, from: 0, to: 0 });
      const anchor = { file, line, column, character, layout: program.layoutOf(item) };
      anchors.set(item, anchor);
      return anchor;
    },
    source: (file) => present(texts.get(file), `text of ${file}`),
  };
}

/** A module without code. */
export function declarationsOnly(
  module: Pick<CheckedModule, "id" | "types" | "operations">,
): LinkedModule<never, never> {
  const { id, types, operations } = module;
  return { id, types, operations, uses: [], support: [], definitions: [], exports: [] };
}

/** Compiles and links a program, then has `write` make the output. Whatever goes wrong becomes a diagnostic. */
export function link<Code, Summary, Output>(
  program: Program,
  backend: Backend<Code, Summary>,
  options: LinkOptions,
  write: (linked: Linked<Code, Summary>) => Output,
): Outcome & { readonly output: Output | null } {
  if (!program.ok) return { ok: false, diagnostics: program.diagnostics, output: null };
  const reaches = reachable(program);
  const sees = (module: ModuleId, fixer: ModuleId): boolean =>
    !options.separate || reaches(homeOf(module)).has(homeOf(fixer));
  const printing = createPrinting(program, backend, sees);
  const problems = [...entryProblems(program, options.alone ?? []), ...targetProblems(program, backend.target)];
  const shared = new Set<string>();
  /** What to blame for a fault. */
  let current: Problem["at"] | null = null;

  function linkModule(module: CheckedModule): LinkedModule<Code, Summary> {
    if (module.parameters.length > 0) return declarationsOnly({ id: module.id, types: [], operations: [] });
    const { id, uses, types, operations } = module;
    const parts = withCopies([module]).filter((part) => !isLibraryCode(part.id));
    const definitions: PrintedDefinition<Code, Summary>[] = [];
    const places = new Map<string, Problem["at"]>();
    const latest = new Map<string, LinkedExport<Code>>();
    for (const each of parts.flatMap((part) => part.definitions)) {
      current = each.desugared.definition.at;
      const compiled = printing.compile(each);
      for (const problem of compiled.problems) problems.push(problem);
      for (const definition of compiled.definitions) definitions.push(definition);
      if (options.exports === false || each.isPrivate || each.module !== id) continue;
      for (const { name, code, uses } of compiled.exports) {
        const scheme = present(program.facts.schemes.get(name.key), "scheme of an export");
        places.set(name.key, current);
        latest.delete(name.text);
        latest.set(name.text, { name, code, uses, scheme, comment: each.comment });
      }
    }
    current = null;
    for (const part of parts) prune(printing.packOf(part.id), part.file.byId);
    const exports = [...latest.values()];
    for (const { name, scheme } of exports)
      problems.push(...exportProblems(name, present(places.get(name.key), "export"), scheme.type, program.facts));
    const support = supportOf([definitions, exports], printing);
    const linked = { id, uses, types, operations, support, definitions, exports };
    if (!options.separate) return linked;
    const weak = weakVariablesOf(module, (variable) => {
      const fix = program.facts.fixes.get(variable);
      return fix && sees(id, fix.module) ? fix.skeleton : null;
    });
    for (const variable of weak.open) shared.add(variable);
    return { ...linked, weak: { ...weak, isShared: (variable) => shared.has(variable) } };
  }

  let output: Output | null = null;
  const faults: Diagnostic[] = [];
  try {
    const modules = hasErrors(problems) ? [] : program.modules.map(linkModule);
    if (!hasErrors(problems)) output = write({ modules, environment: linkEnvironment(program) });
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const { locator } = (program.modules.at(-1) ?? program.library).file;
    const location = current ? program.location(current) : locator.location({ start: 0, end: 0 });
    faults.push(toDiagnostic(faultProblem(location, error, program.settings), (place) => place));
  }
  const diagnostics = [
    ...program.diagnostics,
    ...problems.map((problem) => toDiagnostic(problem, program.location)),
    ...faults,
  ];
  return { ok: !hasErrors(diagnostics), diagnostics, output };
}
