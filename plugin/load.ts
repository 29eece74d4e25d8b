// Turns one .eff file into one ES module. The files that it uses become imports, which the bundler loads in turn.

import { join } from "node:path";
import type { SourceMapCompact } from "unplugin";
import { emitJsModule } from "../src/driver/emit-js.ts";
import { UsageError } from "../src/driver/errors.ts";
import type { Program } from "../src/driver/program.ts";
import type { Project } from "../src/host/project.ts";
import { LIBRARY } from "../src/ir/name.ts";
import { writeDeclarations } from "./declarations.ts";
import { importSpecifier, withSlashes } from "./ids.ts";
import { isError, type Message, messageOf } from "./messages.ts";
import { HOME, INTERNAL_RUNTIME } from "./runtime.ts";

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

interface LoadOptions {
  readonly dts: boolean;
  /** Whether the plugin will be asked to compile this file when a module imports it. */
  accepts(path: string): boolean;
}

function emit(project: Project, program: Program, path: string, options: LoadOptions): Omit<Loaded, "files"> {
  const id = project.idOf(path);
  function importOf(used: string): string {
    const file = project.pathOf(used);
    if (options.accepts(file)) return importSpecifier(path, file);
    const reason = file.endsWith(".eff")
      ? "the options `include` and `exclude` leave it out"
      : "its name does not end in .eff";
    throw new UsageError(`${id} uses ${used}, which the plugin does not compile, because ${reason}.`);
  }
  const emitted = emitJsModule(program, id, { runtime: INTERNAL_RUNTIME, importOf, declarations: options.dts });
  // A used file reports its own warnings, when it is loaded.
  const messages = emitted.diagnostics.filter((message) => isError(message) || message.file === id);
  if (!emitted.ok) return { module: null, messages };
  if (options.dts) writeDeclarations(path, emitted.declarations);
  const { version, mappings, names, sources, sourcesContent } = emitted.map;
  // The library is no file, but a debugger shows it best as one of this package's.
  const paths = sources.map((source) =>
    withSlashes(source === LIBRARY ? join(HOME, "stdlib.eff") : project.pathOf(source)),
  );
  const map = { version, mappings, names: [...names], sources: paths, sourcesContent: [...sourcesContent] };
  return { module: { code: emitted.code, map }, messages };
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
