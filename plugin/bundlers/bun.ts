// Bun's bundler and its runtime, which take the same plugins.
import { resolve } from "node:path";
import { withInlineMap } from "../inline-map.ts";
import { failure, isError, isWarning, moduleOrThrow, textOf } from "../messages.ts";
import type { Options } from "../options.ts";
import { RUNTIME_ID, runtimeFile } from "../runtime.ts";
import { openSession } from "../session.ts";

interface Request {
  readonly path: string;
}

/** What we use of Bun's `PluginBuilder`, so that the package does not need Bun's types. */
export interface Builder {
  /** The runtime has none. */
  readonly config?: { readonly root?: string; readonly external?: readonly string[]; readonly packages?: string };
  onResolve(constraints: { filter: RegExp }, hook: (request: Request) => Request | undefined): unknown;
  onLoad(
    constraints: { filter: RegExp },
    hook: (request: Request) => { contents: string; loader: "js" } | undefined,
  ): unknown;
  onEnd?(hook: (result: { readonly success: boolean }) => Promise<void>): unknown;
}

export function setup(options: Options, builder: Builder): void {
  const { config } = builder;
  const session = openSession(options, resolve("."));
  const modules = new Set<string>();
  const isExternal =
    config?.packages === "external" || config?.external?.some((name) => name.startsWith("unplugin-eff"));
  if (!isExternal) builder.onResolve({ filter: RUNTIME_ID }, ({ path }) => ({ path: runtimeFile(path) }));
  builder.onLoad({ filter: /\.eff$/ }, (request) => {
    const path = session.claim(request.path);
    if (path === null) return undefined;
    modules.add(path);
    const loaded = session.load(path);
    session.save();
    return { contents: withInlineMap(moduleOrThrow(loaded, console.warn)), loader: "js" };
  });
  if (!config) return;
  builder.onEnd?.(async ({ success }) => {
    const messages = await session.end({ modules: [...modules], failed: !success, watching: false });
    for (const warning of messages.filter(isWarning)) console.warn(textOf(warning));
    if (messages.some(isError)) throw failure(messages.filter(isError));
  });
}
