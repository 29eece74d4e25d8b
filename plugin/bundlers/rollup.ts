// Rollup and Rolldown, and the part of Vite that is like them.
import { existsSync } from "node:fs";
import type { UnpluginOptions } from "unplugin";
import { EFF_ID, withSlashes } from "../ids.ts";
import type { Module } from "../load.ts";
import { failure, isError, isLocated, isWarning, type Message, textOf } from "../messages.ts";
import type { Options } from "../options.ts";
import { PUBLIC_RUNTIME, RUNTIME_ID, runtimeFile } from "../runtime.ts";
import { openSession, type Session } from "../session.ts";

interface Place {
  readonly id?: string;
  readonly loc?: { file: string; line: number; column: number };
}

/** What the three bundlers' plugin contexts have in common. */
interface Context {
  readonly meta: { readonly watchMode: boolean };
  addWatchFile(path: string): void;
  getModuleIds(): Iterable<string>;
  resolve(id: string, importer?: string): Promise<{ readonly external: unknown } | null>;
  warn(warning: Place & { message: string }): void;
  error(error: Error & Place): never;
}

function placeOf(session: Session, message: Message | undefined): Place {
  if (!message || !isLocated(message)) return {};
  const file = withSlashes(session.pathOf(message.file));
  return { id: file, loc: { file, line: message.line, column: message.character } };
}

/** Throws if there is an error among the messages. */
export function report(context: Context, session: Session, messages: readonly Message[]): void {
  for (const warning of messages.filter(isWarning))
    context.warn({ message: textOf(warning), ...placeOf(session, warning) });
  const errors = messages.filter(isError);
  if (errors.length > 0) context.error(Object.assign(failure(errors), placeOf(session, errors[0])));
}

export function watchFiles(context: Context, session: Session, files: readonly string[], watching: boolean): void {
  for (const file of files) context.addWatchFile(watching && !existsSync(file) ? session.missing.standIn(file) : file);
}

export function loadModule(context: Context, session: Session, path: string): Module | null {
  const { module, messages, files } = session.load(path);
  watchFiles(context, session, files, context.meta.watchMode);
  report(context, session, messages);
  return module;
}

export function modulesOf(context: Context, session: Session): string[] {
  return [...context.getModuleIds()].flatMap((id) => session.claim(id) ?? []);
}

export const resolveRuntime = {
  filter: { id: RUNTIME_ID },
  async handler(this: Context, id: string, importer: string | undefined) {
    // Rollup before 4.38 and Vite before 6.3 ignore the filter.
    if (!RUNTIME_ID.test(id)) return null;
    // A build that leaves the public half outside must leave the other half with it.
    const isExternal = id !== PUBLIC_RUNTIME && (await isListedExternal(this, importer));
    return isExternal ? { id, external: true } : { id: withSlashes(runtimeFile(id)), moduleSideEffects: false };
  },
};

async function isListedExternal(context: Context, importer: string | undefined): Promise<boolean> {
  return Boolean((await context.resolve(PUBLIC_RUNTIME, importer))?.external);
}

/** Rollup reuses a module's old source map when its code is the same, as it is after a comment is added. */
function shouldTransformCachedModule({ id }: { readonly id: string }): true | null {
  return EFF_ID.test(id) || null;
}

export function rollupHooks(options: Options): Pick<UnpluginOptions, "rollup" | "rolldown"> {
  let root = process.cwd();
  let opened: Session | undefined;
  const session = (): Session => (opened ??= openSession(options, root));
  const hooks = {
    resolveId: resolveRuntime,
    load: {
      filter: { id: EFF_ID },
      handler(this: Context, id: string) {
        const path = session().claim(id);
        return path === null ? null : loadModule(this, session(), path);
      },
    },
    async buildEnd(this: Context, error?: Error) {
      const outcome = { modules: modulesOf(this, session()), failed: Boolean(error), watching: this.meta.watchMode };
      report(this, session(), await session().end(outcome));
    },
    closeWatcher: () => opened?.close(),
  };
  return {
    rollup: { ...hooks, shouldTransformCachedModule },
    rolldown: {
      ...hooks,
      buildStart({ cwd }) {
        root = cwd;
      },
    },
  };
}
