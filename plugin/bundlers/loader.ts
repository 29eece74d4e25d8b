// A webpack-style loader, for hosts that take no plugin, such as Turbopack.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { importSpecifier } from "../ids.ts";
import type { Module } from "../load.ts";
import { moduleOrThrow, plainError } from "../messages.ts";
import { checkLoaderOptions, type LoaderOptions } from "../options.ts";
import { INTERNAL_RUNTIME, runtimeFile } from "../runtime.ts";
import { openSession, type Session } from "../session.ts";

interface Dependencies {
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
}

/** The part of webpack's loader interface that its imitators have too. */
export interface LoaderContext extends Dependencies {
  readonly resourcePath: string;
  readonly rootContext?: string | undefined;
  getOptions(): LoaderOptions;
  emitWarning(warning: Error): void;
  callback(error: null, code: string, map: Module["map"] & { file: string }): void;
}

export function addDependencies(context: Dependencies, files: readonly string[]): void {
  for (const file of files) {
    if (existsSync(file)) context.addDependency(file);
    else context.addMissingDependency(file);
  }
}

/** A loader cannot steer imports. The package's name will do where it leads to us, as it does in the user's code. */
function runtimeFrom(file: string): string {
  const ours = runtimeFile(INTERNAL_RUNTIME);
  try {
    if (createRequire(file).resolve(INTERNAL_RUNTIME) === ours) return INTERNAL_RUNTIME;
  } catch {
    // The file is outside the project.
  }
  return importSpecifier(file, ours);
}

/** A loader is a plain function, so its compilers live as long as the process. */
const sessions = new Map<string, Session>();

function sessionFor(context: LoaderContext): Session {
  const options = checkLoaderOptions(context.getOptions());
  const root = context.rootContext ?? process.cwd();
  const key = JSON.stringify([root, options]);
  const session = sessions.get(key) ?? openSession(options, root, { specifiers: { runtime: runtimeFrom } });
  sessions.set(key, session);
  return session;
}

export function load(this: LoaderContext): void {
  const session = sessionFor(this);
  const loaded = session.load(this.resourcePath);
  session.save();
  // The host's own disk cache must not outlive this build of the compiler.
  addDependencies(this, [...loaded.files, import.meta.filename]);
  const { code, map } = moduleOrThrow(loaded, (text) => this.emitWarning(plainError(text)));
  // Turbopack ignores a map that does not name its file.
  this.callback(null, code, { ...map, file: this.resourcePath });
}
