// Turns one .eff file into one ES module. The files that it uses become imports, which the bundler loads in turn.

import { join, relative } from "node:path";
import type { SourceMapCompact } from "unplugin";
import { emitJsModule } from "../src/driver/emit-js.ts";
import { UsageError } from "../src/driver/errors.ts";
import type { Program } from "../src/driver/program.ts";
import { schemesOf } from "../src/driver/schemes.ts";
import { writeDeclarations } from "../src/host/declarations.ts";
import type { Project } from "../src/host/project.ts";
import { isLibrary, moduleName } from "../src/ir/module.ts";
import { withSlashes } from "./ids.ts";
import { isError, type Message, messageOf } from "./messages.ts";
import { HOME } from "./runtime.ts";

export interface Module {
  readonly code: string;
  readonly map: SourceMapCompact;
}

export interface Loaded {
  /** Null when there is an error among the messages. */
  readonly module: Module | null;
  readonly messages: readonly Message[];
  /** Every file that was read or looked for. A change to any of them may change the code. */
  readonly files: readonly string[];
}

/** How generated code spells its imports, which is for its host to say. */
export interface Specifiers {
  file(from: string, to: string): string;
  runtime(from: string): string;
}

interface LoadOptions {
  readonly specifiers: Specifiers;
  readonly dts: boolean;
  /** Whether the plugin will be asked to compile this file when a module imports it. */
  accepts(path: string): boolean;
}

function emit(project: Project, program: Program, path: string, options: LoadOptions): Omit<Loaded, "files"> {
  const id = project.idOf(path);
  function importOf(used: string): string {
    const file = project.pathOf(used);
    if (options.accepts(file)) return options.specifiers.file(path, file);
    const reason = file.endsWith(".eff")
      ? "the options `include` and `exclude` leave it out"
      : "its name does not end in .eff";
    throw new UsageError(`${id} uses ${used}, which the plugin does not compile, because ${reason}.`);
  }
  const fileImportOf = (file: string): string => options.specifiers.file(path, project.pathOf(file));
  const runtime = options.specifiers.runtime(path);
  const emitted = emitJsModule(program, id, { runtime, importOf, fileImportOf, declarations: options.dts });
  // A used file reports its own warnings, when it is loaded.
  const messages = emitted.diagnostics.filter((message) => isError(message) || message.file === id);
  if (!emitted.ok) return { module: null, messages };
  if (options.dts) writeDeclarations(path, emitted.declarations);
  const { version, mappings, names, sources, sourcesContent } = emitted.map;
  // The library is no file, but a debugger shows it best as one of this package's.
  const libraryFile = (source: string): string => join(HOME, `${moduleName(source)?.toLowerCase() ?? "stdlib"}.eff`);
  const paths = sources.map((source) => withSlashes(isLibrary(source) ? libraryFile(source) : project.pathOf(source)));
  const map = { version, mappings, names: [...names], sources: paths, sourcesContent: [...sourcesContent] };
  return { module: { code: emitted.code, map }, messages };
}

/** The file that `path` leads to through symbolic links, or null when it is that file or can only be compiled in its place. */
export function linkTarget(project: Project, path: string): string | null {
  const real = project.pathOf(project.idOf(path));
  return relative(path, real) !== "" && real.endsWith(".eff") ? real : null;
}

/**
 * A bundler that keeps symbolic links takes each path for a module of its own, and two copies of a file would not
 * know each other's operations. So the module of a link only passes on the exports of the real file.
 */
export function loadLink(project: Project, link: string, real: string, options: LoadOptions): Loaded {
  const program = project.check([real]);
  const from = JSON.stringify(options.specifiers.file(link, real));
  // A file with errors fails when it is loaded itself.
  const hasDefault = program.ok && schemesOf(program, project.idOf(real)).some(({ name }) => name === "default");
  const code = `export * from ${from};\n${hasDefault ? `export { default } from ${from};\n` : ""}`;
  const map = { version: 3, mappings: "", names: [], sources: [] };
  return { module: { code, map }, messages: [], files: [link, ...program.files.map(project.pathOf)] };
}

export function loadFile(project: Project, path: string, options: LoadOptions): Loaded {
  let files = [path];
  try {
    const program = project.check([path]);
    files = program.files.map(project.pathOf);
    return { ...emit(project, program, path, options), files };
  } catch (error) {
    return { module: null, messages: [messageOf(error)], files };
  }
}
