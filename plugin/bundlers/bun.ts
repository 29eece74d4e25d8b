// Bun's bundler and its runtime, which take the same plugins.
import type { Module } from "../load.ts";
import { failure, isError, isWarning, moduleOrThrow, textOf } from "../messages.ts";
import type { Options } from "../options.ts";
import { PACKAGE, PUBLIC_RUNTIME, RUNTIME_ID, runtimeFile } from "../runtime.ts";
import { openSession, type Session } from "../session.ts";
import { asBunOutput, extendMap } from "./bun-maps.ts";

interface Request {
  readonly path: string;
}

interface Config {
  readonly outdir?: string | undefined;
  readonly sourcemap?: string | boolean | undefined;
  readonly external?: readonly string[] | undefined;
  readonly packages?: string | undefined;
}

interface Result {
  readonly success: boolean;
  readonly outputs: readonly { readonly path: string; readonly kind: string }[];
}

/** What we use of Bun's `PluginBuilder`, so that the package does not need Bun's types. */
export interface Builder {
  /** The runtime has none. */
  readonly config?: Config;
  onResolve(
    constraints: { filter: RegExp },
    hook: (request: Request) => { path: string; external?: boolean } | undefined,
  ): unknown;
  onLoad(
    constraints: { filter: RegExp },
    hook: (request: Request) => { contents: string; loader: "js" } | undefined,
  ): unknown;
  onEnd?(hook: (result: Result) => Promise<void>): unknown;
}

function leavesRuntimeOut({ packages, external = [] }: Config): boolean {
  return (
    packages === "external" || [PACKAGE, PUBLIC_RUNTIME, `${PACKAGE}/*`, "*"].some((name) => external.includes(name))
  );
}

/** The outputs that are or hold a map. Those of a build without a folder cannot be changed. */
function mapsOf({ outdir, sourcemap }: Config, { outputs }: Result): string[] {
  const isInline = sourcemap === "inline" || sourcemap === true;
  const hasMap = (kind: string): boolean =>
    kind === "sourcemap" || (isInline && ["entry-point", "chunk"].includes(kind));
  return outdir ? outputs.filter(({ kind }) => hasMap(kind)).map(({ path }) => path) : [];
}

/** Only Bun's development server loads a file twice, and a plugin cannot tell it what else has become stale. */
function warnOfStaleUsers(session: Session, path: string): void {
  const users = session.usersOf(path).filter((user) => user !== path);
  if (users.length === 0) return;
  console.warn(
    `${PACKAGE}: Bun does not rebuild the files that use ${path}. Save them, or restart: ${users.join(", ")}`,
  );
}

export function setup(options: Options, builder: Builder): void {
  const { config } = builder;
  const session = openSession(options, process.cwd());
  const modules = new Map<string, Module>();
  builder.onResolve({ filter: RUNTIME_ID }, ({ path }) =>
    config && leavesRuntimeOut(config) ? { path, external: true } : { path: runtimeFile(path) },
  );
  builder.onLoad({ filter: /\.eff$/ }, (request) => {
    const path = session.claim(request.path);
    if (path === null) return undefined;
    if (config && modules.has(path)) warnOfStaleUsers(session, path);
    const loaded = session.load(path);
    session.save();
    const module = moduleOrThrow(loaded, console.warn);
    modules.set(path, module);
    return { contents: config ? module.code : asBunOutput(module), loader: "js" };
  });
  if (!config) return;
  builder.onEnd?.(async (result) => {
    if (modules.size > 0) for (const file of mapsOf(config, result)) await extendMap(file, modules);
    const messages = await session.end({ modules: [...modules.keys()], failed: !result.success, watching: false });
    for (const warning of messages.filter(isWarning)) console.warn(textOf(warning));
    if (messages.some(isError)) throw failure(messages.filter(isError));
  });
}
