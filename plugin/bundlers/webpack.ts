// webpack and Rspack.
import type { RspackCompiler, UnpluginBuildContext, UnpluginOptions, WebpackCompiler } from "unplugin";
import type { Compilation } from "webpack";
import { BUNDLERS_QUERY, EFF_ID } from "../ids.ts";
import { isError, moduleOrThrow, plainError, textOf } from "../messages.ts";
import type { Options } from "../options.ts";
import { INTERNAL_RUNTIME, PACKAGE, PUBLIC_RUNTIME, runtimeFile } from "../runtime.ts";
import { openSession, type Session } from "../session.ts";
import { addDependencies } from "./loader.ts";

function watchFiles(context: UnpluginBuildContext, files: readonly string[]): void {
  const native = context.getNativeBuildContext?.();
  if (native?.framework !== "webpack" && native?.framework !== "rspack") return;
  const { compiler, loaderContext } = native;
  if (loaderContext) addDependencies(loaderContext, files);
  // The bundler's disk cache knows neither our options nor our version. Ours does.
  const { cache } = compiler.options;
  if (typeof cache === "object" && cache.type !== "memory") loaderContext?.cacheable(false);
}

/** unplugin has just put its rule first. It would make JavaScript of `?raw` and `new URL(...)` too. */
function adjustRules(compiler: WebpackCompiler, session: Session): void {
  const conditions = { resourceQuery: { not: [BUNDLERS_QUERY] }, dependency: { not: ["url"] } };
  Object.assign(compiler.options.module.rules[0] ?? {}, conditions);
  // The last matching rule decides a module's type, and many configurations end with one that makes an asset of the rest.
  compiler.hooks.afterPlugins.tap(PACKAGE, () => {
    const include = (id: string): boolean => session.claim(id) !== null;
    compiler.options.module.rules.push({ include, ...conditions, type: "javascript/auto" });
  });
}

function aliasRuntime({ options: { resolve } }: WebpackCompiler): void {
  const names = [PUBLIC_RUNTIME, INTERNAL_RUNTIME];
  resolve.alias = Array.isArray(resolve.alias)
    ? [...resolve.alias, ...names.map((name) => ({ name, alias: runtimeFile(name), onlyModule: true }))]
    : { ...resolve.alias, ...Object.fromEntries(names.map((name) => [`${name}$`, runtimeFile(name)])) };
}

async function end(session: Session, compilation: Compilation): Promise<void> {
  // Modules that the bundler has cached are not loaded again, so only it knows them all.
  const modules = [...compilation.modules].flatMap((module) =>
    "resource" in module && typeof module.resource === "string" && module.type.startsWith("javascript/")
      ? (session.claim(module.resource) ?? [])
      : [],
  );
  const failed = compilation.errors.length > 0 || modules.some(session.isBroken);
  const messages = await session.end({ modules, failed, watching: compilation.compiler.watchMode });
  for (const message of messages) {
    (isError(message) ? compilation.errors : compilation.warnings).push(plainError(textOf(message)));
  }
}

export function webpackHooks(
  options: Options,
  anyCompiler: WebpackCompiler | RspackCompiler,
): Partial<UnpluginOptions> {
  // Rspack copies webpack's interface, for all that is used here, under types of its own.
  const compiler = anyCompiler as WebpackCompiler;
  const session = openSession(options, compiler.context, {
    log: (text) => compiler.getInfrastructureLogger(PACKAGE).error(text),
  });
  function apply(): void {
    adjustRules(compiler, session);
    aliasRuntime(compiler);
    compiler.hooks.thisCompilation.tap(PACKAGE, (compilation) => {
      compilation.hooks.finishModules.tapPromise(PACKAGE, () => end(session, compilation));
    });
    compiler.hooks.watchClose.tap(PACKAGE, () => void session.close());
    compiler.hooks.shutdown.tapPromise(PACKAGE, session.close);
  }
  return {
    loadInclude: (id) => session.claim(id) !== null,
    load: {
      filter: { id: EFF_ID },
      handler(id) {
        const path = session.claim(id);
        if (path === null) return null;
        const loaded = session.load(path);
        watchFiles(this, loaded.files);
        // With `this.error` the module would be empty, and every import from it one more complaint.
        return moduleOrThrow(loaded, (message) => this.warn({ message }));
      },
    },
    webpack: apply,
    rspack: apply,
  };
}
