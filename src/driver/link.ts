// Gathers a program's printed definitions into modules, each with the library code that it needs.

import { askDirectly, prune } from "../cache/cache.ts";
import { type Diagnostic, toDiagnostic } from "../diagnostics/diagnostic.ts";
import type { LinkEnvironment, LinkedModule } from "../emit/backend.ts";
import type { InterpreterHost } from "../interpret/index.ts";
import { nth, present } from "../invariant.ts";
import { homeOf, isLibraryCode } from "../ir/module.ts";
import type { ModuleId } from "../ir/name.ts";
import { entryProblems } from "./borders.ts";
import { hasCleanUps } from "./clean-ups.ts";
import { inferSources, signatureOf } from "./environments.ts";
import { UsageError } from "./errors.ts";
import { type HostImport, targetProblems } from "./externals.ts";
import { faultProblem } from "./faults.ts";
import { type Contents, exportsOf, gatherModule, patchModule } from "./link-module.ts";
import { postorder } from "./postorder.ts";
import { type Backend, createPrinting, type Printing } from "./printing.ts";
import { type CheckedDefinition, type CheckedModule, hasErrors, type Program, withCopies } from "./program.ts";
import { weakVariablesOf } from "./weak-variables.ts";

export interface OutputFile {
  /** Relative to the output folder, with forward slashes. */
  readonly path: string;
  readonly text: string;
  /** The same text, cut so that an edit leaves most parts as they were. */
  readonly parts?: readonly string[];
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
   * that use it fix its weak variables, and allows for their clean-ups.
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

/** What a link leaves for the next, which can start from it if the program has the same outline. */
interface Linking<Code, Summary> {
  readonly outline: object;
  /** What the code has been told of clean-ups, if any has asked. */
  cleansUp: boolean | null;
  program: Program;
  hasProblems: boolean;
  readonly printing: Printing<Code, Summary>;
  /** The weak variables that some module leaves for its users to fix. */
  readonly shared: Set<string>;
  readonly modules: Map<
    ModuleId,
    { readonly contents: Contents<Code, Summary>; readonly linked: LinkedModule<Code, Summary> }
  >;
}

function seer(program: Program, separate: boolean): (module: ModuleId, fixer: ModuleId) => boolean {
  const reaches = reachable(program);
  return (module, fixer) => !separate || reaches(homeOf(module)).has(homeOf(fixer));
}

function linkEnvironment(program: Program): LinkEnvironment {
  const texts = new Map([...program.libraries, ...program.modules].map(({ id, file }) => [id, file.parsed.text]));
  return {
    ...signatureOf(askDirectly(inferSources(program.facts))),
    locate: program.locate,
    anchor: program.anchor,
    source: (file) => present(texts.get(file), `text of ${file}`),
  };
}

/** A module without code. */
export function declarationsOnly(
  module: Pick<CheckedModule, "id" | "types" | "operations">,
): LinkedModule<never, never> {
  const { id, types, operations } = module;
  return { id, frame: {}, types, operations, uses: [], support: [], definitions: [], exports: [] };
}

/** Compiles and links a program, then has `write` make the output. Whatever goes wrong becomes a diagnostic. */
export function link<Code, Summary, Output>(
  program: Program,
  backend: Backend<Code, Summary>,
  options: LinkOptions,
  write: (linked: Linked<Code, Summary>) => Output,
): Outcome & { readonly output: Output | null } {
  if (!program.ok) return { ok: false, diagnostics: program.diagnostics, output: null };
  const { outline } = program;
  const { separate = false, exports: wantsExports = true } = options;
  const sees = seer(program, separate);
  const kept = program.cache.kept<Linking<Code, Summary>>(`link ${backend.target} ${separate} ${wantsExports}`);
  const cleansUp = (now: Program): boolean => separate || hasCleanUps(now);
  const { last } = kept;
  const linking: Linking<Code, Summary> =
    last?.outline === outline && (last.cleansUp === null || last.cleansUp === cleansUp(program))
      ? last
      : {
          outline,
          program,
          cleansUp: null,
          hasProblems: false,
          printing: createPrinting(program, backend, sees, () => (linking.cleansUp ??= cleansUp(linking.program))),
          shared: new Set(),
          modules: new Map(),
        };
  linking.program = program;
  // One that stops half way is of no use to the next.
  kept.last = null;
  const { printing, shared } = linking;
  printing.moveTo(program);
  const problems = [...entryProblems(program, options.alone ?? []), ...targetProblems(program, backend.target)];
  /** What to blame for a fault. */
  let current = null as CheckedDefinition | null;

  function compileAll(module: CheckedModule, old: Contents<Code, Summary> | undefined): Contents<Code, Summary> {
    const parts = withCopies([module]).filter((part) => !isLibraryCode(part.id));
    const checked = parts.length === 1 ? nth(parts, 0).definitions : parts.flatMap((part) => part.definitions);
    if (!old) printing.prepare(checked);
    const compiled = checked.map((each, index) => {
      current = each;
      const before = old?.compiled[index];
      const result = before ? printing.revise(each, old.checked[index], before) : printing.compile(each);
      if (result !== before || linking.hasProblems) for (const problem of result.problems) problems.push(problem);
      return result;
    });
    current = null;
    if (!old) for (const part of parts) prune(printing.packOf(part.id), part.file.byId);
    return { checked, compiled };
  }

  function linkModule(module: CheckedModule): LinkedModule<Code, Summary> {
    if (module.parameters.length > 0) return declarationsOnly({ id: module.id, types: [], operations: [] });
    const old = linking.modules.get(module.id);
    const contents = compileAll(module, old?.contents);
    const linked = (old && patchModule(old.linked, old.contents, contents)) ?? linkAfresh(module, contents);
    linking.modules.set(module.id, { contents, linked });
    return linked;
  }

  function linkAfresh(module: CheckedModule, contents: Contents<Code, Summary>): LinkedModule<Code, Summary> {
    const found = wantsExports ? exportsOf(module, contents, program.facts) : { exports: [], problems: [] };
    for (const problem of found.problems) problems.push(problem);
    const linked = gatherModule(module, contents, found.exports, printing);
    if (!separate) return linked;
    const weak = weakVariablesOf(module, (variable) => {
      const fix = program.facts.fixes.get(variable);
      return fix && sees(module.id, fix.module) ? fix.skeleton : null;
    });
    for (const variable of weak.open) shared.add(variable);
    return { ...linked, weak: { ...weak, isShared: (variable) => shared.has(variable) } };
  }

  let output: Output | null = null;
  const faults: Diagnostic[] = [];
  try {
    const modules = hasErrors(problems) ? [] : program.modules.map(linkModule);
    if (!hasErrors(problems)) {
      linking.hasProblems = problems.length > 0;
      kept.last = linking;
      output = write({ modules, environment: linkEnvironment(program) });
    }
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const { locator } = (program.modules.at(-1) ?? program.library).file;
    const location = current
      ? program.location(current.desugared.definition.at)
      : locator.location({ start: 0, end: 0 });
    faults.push(toDiagnostic(faultProblem(location, error, program.settings), (place) => place));
  }
  const diagnostics = [
    ...program.diagnostics,
    ...problems.map((problem) => toDiagnostic(problem, program.location)),
    ...faults,
  ];
  return { ok: !hasErrors(diagnostics), diagnostics, output };
}
