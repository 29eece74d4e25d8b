// What the two printers have in common: definitions are printed one at a time, cached, and linked into files last.

import type { Scheme } from "../core/context.ts";
import type { Skeleton } from "../core/skeleton.ts";
import type { Locate, Position } from "../diagnostics/span.ts";
import type { OperationDeclaration, Signature, TypeDeclaration } from "../ir/declaration.ts";
import type { ModuleId, Name } from "../ir/name.ts";
import type { LoweredExternal } from "../lower/externals.ts";
import type { Definition, Export, Global } from "../lower/form.ts";

/** What printing may ask. The cache records each question, and prints again when an answer changes. */
export interface PrintEnvironment<Summary> extends Signature {
  /** What was learnt when an earlier definition was printed. */
  summary(global: Global): Summary;
  /** As in `Settings`. */
  readonly coverage?: boolean;
}

/** Plain data that holds spans, never lines or columns, so that it stays valid when its source moves. */
export interface Printed<Code> {
  readonly code: Code;
  /** The globals of other definitions that it mentions. */
  readonly uses: readonly Global[];
}

export interface PrintedDefinition<Code, Summary> extends Printed<Code> {
  readonly defines: readonly { readonly global: Global; readonly summary: Summary }[];
}

export interface LinkedExport<Code> extends Printed<Code> {
  readonly name: Name;
  readonly scheme: Scheme;
  /** The text of the comment just above the definition. */
  readonly comment: string | null;
}

export interface Fix {
  readonly id: string;
  readonly skeleton: Skeleton;
}

/** How a module that is compiled without its users shares weak type variables with others. */
export interface WeakVariables {
  /** Its own, which it leaves unfixed. */
  readonly open: readonly string[];
  /** What it makes of those of the files that it uses. */
  readonly fixes: readonly Fix[];
  /** Whether some file has left the variable open, for a user to fix. */
  isShared(id: string): boolean;
}

/** A module, ready to be written. */
export interface LinkedModule<Code, Summary> {
  readonly id: ModuleId;
  /** While it is the same object, only the code of definitions and exports has changed, and their comments. */
  readonly frame: object;
  /** The modules that it names in `#use`, in order. Its code may also mention those that they use in turn. */
  readonly uses: readonly ModuleId[];
  /** In source order; each group is joined by `and`. */
  readonly types: readonly (readonly TypeDeclaration[])[];
  readonly operations: readonly OperationDeclaration[];
  /** Its private copies of just the library functions and mappers that it needs, each after those that it uses. */
  readonly support: readonly PrintedDefinition<Code, Summary>[];
  /** In source order. */
  readonly definitions: readonly PrintedDefinition<Code, Summary>[];
  /** The last value of each written name. */
  readonly exports: readonly LinkedExport<Code>[];
  /** Absent when the whole program is compiled together. */
  readonly weak?: WeakVariables;
}

/** Where a top-level item starts. While `layout` is the same object, so is where its tokens lie from there. */
export interface Anchor extends Position {
  readonly layout: object | null;
}

export interface LinkEnvironment extends Signature {
  readonly locate: Locate;
  anchor(item: string): Anchor;
  /** The text of the file that a `Position` names, for source maps. */
  source(file: string): string;
}

export interface Printer<Code, Summary> {
  definition(definition: Definition, environment: PrintEnvironment<Summary>): PrintedDefinition<Code, Summary>;
  external(external: LoweredExternal, environment: PrintEnvironment<Summary>): PrintedDefinition<Code, Summary>;
  export(value: Export, environment: PrintEnvironment<Summary>): Printed<Code>;
}
