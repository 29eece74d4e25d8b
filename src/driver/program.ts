// What checking a program gives: all that diagnostics, the interpreter and the targets need.

import type { Cache } from "../cache/cache.ts";
import type { Scheme } from "../core/context.ts";
import type { Skeleton } from "../core/skeleton.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { ModuleScope } from "../desugar/module-scope.ts";
import type { Diagnostic, Location } from "../diagnostics/diagnostic.ts";
import type { Locate, Span } from "../diagnostics/span.ts";
import type { Anchor } from "../emit/backend.ts";
import type { Inferred } from "../infer/inferred.ts";
import type { OperationDeclaration, TypeDeclaration } from "../ir/declaration.ts";
import type { ModuleId, Name } from "../ir/name.ts";
import type { Settings } from "../options.ts";
import type { Host } from "./host.ts";
import type { SourceFile } from "./sources.ts";

export interface CheckedDefinition {
  readonly module: ModuleId;
  /** The id of its item. */
  readonly item: string;
  /** Changes whenever `desugared` does. */
  readonly stamp: string;
  readonly names: readonly Name[];
  readonly desugared: Desugared;
  readonly inferred: Inferred;
  /** The questions that inference asked. */
  readonly trace: readonly string[];
  /** Neither desugaring nor inference found an error. */
  readonly sound: boolean;
  readonly isPrivate: boolean;
  /** The comment just above its item. */
  readonly comment: string | null;
}

export interface CheckedModule {
  readonly id: ModuleId;
  /** The file or library module that it is a copy of, or else its own id. */
  readonly source: ModuleId;
  readonly file: SourceFile;
  /** As it is at the end of the file. */
  readonly scope: ModuleScope;
  /** A module that has some is checked, but only its copies run. */
  readonly parameters: readonly string[];
  /** Those that it makes, and that they make, in the order of evaluation. They run just before it. */
  readonly copies: readonly CheckedModule[];
  /** The files that must run first. This, `types` and `operations` take in those of its copies. */
  readonly uses: readonly ModuleId[];
  readonly types: readonly (readonly TypeDeclaration[])[];
  readonly operations: readonly OperationDeclaration[];
  /** In the order of evaluation, with those that print the transcript when one was asked for. */
  readonly definitions: readonly CheckedDefinition[];
}

/** What is known of the whole program, by the keys of names. */
export interface Facts {
  readonly types: Map<string, TypeDeclaration>;
  readonly operations: Map<string, OperationDeclaration>;
  readonly schemes: Map<string, Scheme>;
  readonly origins: Map<string, Inferred["origins"]>;
  /** What each weak variable has become, and which module fixed it. */
  readonly fixes: Map<string, { readonly skeleton: Skeleton; readonly module: ModuleId }>;
}

/** How one stage fared with the cache, counted in definitions. */
export interface Tally {
  hits: number;
  /** The first name of each. */
  readonly misses: Name[];
}

export interface Activity {
  readonly inferred: Tally;
  /** Grows as targets are emitted. */
  readonly generated: Tally;
}

export interface Program {
  /** No diagnostic is an error. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly entries: readonly ModuleId[];
  /** Every file that was read or looked for: those to watch. */
  readonly files: readonly ModuleId[];
  /** Each after those that it uses. The library is not among them. */
  readonly modules: readonly CheckedModule[];
  /** Empty when the settings leave it out. */
  readonly library: CheckedModule;
  /** `library`, and the library modules that the program mentions, each after those that it does. */
  readonly libraries: readonly CheckedModule[];
  readonly settings: Settings;
  readonly facts: Facts;
  /** The same object as in the check before, unless more than the bodies of definitions has changed. */
  readonly outline: object;
  readonly activity: Activity;
  readonly cache: Cache;
  readonly host: Host;
  /** Any module that has been checked, even a library module that a scope was asked for afterwards. */
  moduleOf(id: ModuleId): CheckedModule | undefined;
  readonly locate: Locate;
  location(span: Span): Location;
  anchor(item: string): Anchor;
}

/** The modules whose definitions run, each after its copies. */
export function withCopies(modules: readonly CheckedModule[]): CheckedModule[] {
  return modules.flatMap((module) => (module.parameters.length > 0 ? [] : [...module.copies, module]));
}

/** Everything that runs, in order. */
export function runningModules({ libraries, modules }: Program): CheckedModule[] {
  return withCopies([...libraries, ...modules]);
}

/** Those with parameters too. */
export function everyModule({ libraries, modules }: Program): CheckedModule[] {
  return [...libraries, ...modules].flatMap((module) => [...module.copies, module]);
}

export function count(tally: Tally, hit: boolean, name: Name): void {
  if (hit) tally.hits++;
  else tally.misses.push(name);
}

export function hasErrors(problems: readonly { readonly severity: "error" | "warning" }[]): boolean {
  return problems.some(({ severity }) => severity === "error");
}
