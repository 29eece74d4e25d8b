// Each bundler behind one interface. All turn main.mjs into out/main.mjs, with a source map.
import { stripVTControlCharacters } from "node:util";
import type { Options } from "../../plugin/options.ts";
import { pluginFor, type Workspace } from "./workspace.ts";

/** Messages as the bundler words them. */
export interface Result {
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

interface Mode {
  /** As for shipping, with the bundler's usual minifier. */
  readonly production?: boolean;
  readonly keepLinks?: boolean;
}

interface Bundler {
  readonly name: string;
  build(project: Workspace, options?: Options, mode?: Mode): Promise<Result>;
  /** Gives the function that ends the session. */
  watch(project: Workspace, options: Options, built: (result: Result) => void): Promise<() => Promise<unknown>>;
}

const textOf = (error: unknown): string =>
  stripVTControlCharacters(error instanceof Error ? error.message : String(error));

async function esbuildConfig(
  project: Workspace,
  options?: Options,
  mode: Mode = {},
): Promise<import("esbuild").BuildOptions> {
  return {
    absWorkingDir: project.root,
    entryPoints: ["main.mjs"],
    outfile: "out/main.mjs",
    bundle: true,
    format: "esm",
    sourcemap: true,
    minify: mode.production,
    preserveSymlinks: mode.keepLinks,
    logLevel: "silent",
    plugins: [await pluginFor("esbuild", options)],
  };
}

async function esbuildResult({ errors, warnings }: import("esbuild").BuildResult): Promise<Result> {
  const { formatMessages } = await import("esbuild");
  return {
    errors: await formatMessages(errors, { kind: "error" }),
    warnings: await formatMessages(warnings, { kind: "warning" }),
  };
}

const esbuild: Bundler = {
  name: "esbuild",
  async build(project, options, mode) {
    const { build } = await import("esbuild");
    return esbuildResult(await build(await esbuildConfig(project, options, mode)).catch((failure) => failure));
  },
  async watch(project, options, built) {
    const config = await esbuildConfig(project, options);
    config.plugins?.push({
      name: "observe",
      setup: (build) => build.onEnd(async (result) => built(await esbuildResult(result))),
    });
    const context = await (await import("esbuild")).context(config);
    await context.watch();
    return () => context.dispose();
  },
};

interface RollupWatcher {
  on(event: "event", listener: (event: { code: string; error?: unknown }) => void): unknown;
  close(): Promise<void>;
}

function observe(watcher: RollupWatcher, warnings: string[], built: (result: Result) => void): () => Promise<void> {
  watcher.on("event", ({ code, error }) => {
    if (code === "BUNDLE_END" || code === "ERROR")
      built({ errors: error ? [textOf(error)] : [], warnings: warnings.splice(0) });
  });
  return () => watcher.close();
}

async function resultOf(build: Promise<unknown>, warnings: string[]): Promise<Result> {
  return {
    errors: await build.then(
      () => [],
      (error) => [textOf(error)],
    ),
    warnings,
  };
}

/** Rollup has no minifier of its own. */
const TERSER: import("rollup").Plugin = {
  name: "terser",
  async renderChunk(text) {
    const { code = "", map } = await (await import("terser")).minify(text, { module: true, sourceMap: true });
    return { code, map: String(map) };
  },
};

function rollupLike(name: "rollup" | "rolldown"): Bundler {
  async function prepare(project: Workspace, options?: Options, { production, keepLinks }: Mode = {}) {
    const warnings: string[] = [];
    const config = {
      input: project.path("main.mjs"),
      output: {
        file: project.path("out/main.mjs"),
        sourcemap: true,
        ...(production && (name === "rollup" ? { plugins: [TERSER] } : { minify: true })),
      },
      // Rollup has no root but the process's folder.
      plugins: [await pluginFor(name, name === "rollup" ? { cacheDir: project.path("cache"), ...options } : options)],
      onwarn: ({ message }: { message: string }) => warnings.push(message),
      ...(name === "rolldown"
        ? { cwd: project.root, resolve: { symlinks: !keepLinks } }
        : { preserveSymlinks: keepLinks }),
    };
    return { config, warnings, module: await import(name) };
  }
  return {
    name,
    async build(project, options, mode) {
      const { config, warnings, module } = await prepare(project, options, mode);
      const { output, ...input } = config;
      const write = async () => {
        const bundle = await module[name](input);
        await bundle.write(output).finally(() => bundle.close());
      };
      return resultOf(write(), warnings);
    },
    async watch(project, options, built) {
      const { config, warnings, module } = await prepare(project, options);
      return observe(module.watch(config), warnings, built);
    },
  };
}

async function viteBuild(
  project: Workspace,
  options: Options | undefined,
  warnings: string[],
  watch: object | null,
  mode: Mode = {},
) {
  const { build, createLogger } = await import("vite");
  return build({
    root: project.root,
    configFile: false,
    logLevel: "warn",
    customLogger: { ...createLogger("silent"), warn: (text) => warnings.push(textOf(text)) },
    plugins: [await pluginFor("vite", options)],
    resolve: { preserveSymlinks: mode.keepLinks },
    build: {
      outDir: "out",
      emptyOutDir: false,
      sourcemap: true,
      minify: mode.production ?? false,
      // A library keeps its white space unless told, where a page would not.
      rolldownOptions: { output: { minify: mode.production ?? false } },
      watch,
      lib: { entry: "main.mjs", formats: ["es"], fileName: () => "main.mjs" },
    },
  });
}

const vite: Bundler = {
  name: "vite",
  build(project, options, mode) {
    const warnings: string[] = [];
    return resultOf(viteBuild(project, options, warnings, null, mode), warnings);
  },
  async watch(project, options, built) {
    const warnings: string[] = [];
    return observe((await viteBuild(project, options, warnings, {})) as RollupWatcher, warnings, built);
  },
};

/** With the rules for `?raw` and `?url` that their manuals suggest. */
export function webpackLike(name: "webpack" | "rspack", extra: object = {}): Bundler {
  async function create(project: Workspace, options?: Options, mode: Mode = {}): Promise<import("webpack").Compiler> {
    const bundle = name === "webpack" ? (await import("webpack")).default : (await import("@rspack/core")).rspack;
    const rules = [
      { resourceQuery: /raw/, type: "asset/source" },
      { resourceQuery: /url/, type: "asset/inline", generator: { dataUrl: { mimetype: "text/plain" } } },
    ];
    return (bundle as CallableFunction)({
      mode: mode.production ? "production" : "development",
      resolve: { symlinks: !mode.keepLinks },
      context: project.root,
      entry: "./main.mjs",
      target: "node",
      devtool: "source-map",
      output: { path: project.path("out"), filename: "main.mjs" },
      module: { rules },
      plugins: [await pluginFor(name, options)],
      ...extra,
    });
  }
  function result(error: Error | null, stats?: import("webpack").Stats): Result {
    const { errors = [], warnings = [] } = stats?.toJson({ all: false, errors: true, warnings: true }) ?? {};
    const texts = (messages: readonly { message: string }[]) => messages.map(({ message }) => textOf(message));
    return { errors: texts(error ? [error] : errors), warnings: texts(warnings) };
  }
  return {
    name,
    async build(project, options, mode) {
      const compiler = await create(project, options, mode);
      const built = await new Promise<Result>((done) => compiler.run((error, stats) => done(result(error, stats))));
      await new Promise((done) => compiler.close(done));
      return built;
    },
    async watch(project, options, built) {
      const compiler = await create(project, options);
      const watching = compiler.watch({ aggregateTimeout: 10 }, (error, stats) => built(result(error, stats)));
      return () => new Promise((done) => watching?.close(() => compiler.close(done)));
    },
  };
}

export const BUNDLERS = {
  esbuild,
  vite,
  rollup: rollupLike("rollup"),
  rolldown: rollupLike("rolldown"),
  webpack: webpackLike("webpack"),
  rspack: webpackLike("rspack"),
};
