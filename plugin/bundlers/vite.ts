import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import type { DevEnvironment, EnvironmentModuleNode, Plugin, ViteDevServer } from "vite";
import { present } from "../../src/invariant.ts";
import { EFF_ID, withSlashes } from "../ids.ts";
import type { Loaded } from "../load.ts";
import type { Options } from "../options.ts";
import { INTERNAL_RUNTIME, PACKAGE, PUBLIC_RUNTIME } from "../runtime.ts";
import { openSession, type Session } from "../session.ts";
import { loadModule, modulesOf, report, resolveRuntime, watchFiles } from "./rollup.ts";
import { mayServe } from "./vite-access.ts";
import { leaveToServer } from "./vite-dependencies.ts";

/** The modules whose code may hold some of `file`'s. */
function modulesUsing(file: string, session: Session, environment: DevEnvironment): EnvironmentModuleNode[] {
  const graph = environment.moduleGraph;
  return session.usersOf(file).flatMap((path) => [...(graph.getModulesByFile(withSlashes(path)) ?? [])]);
}

/** What vitest gives to a plugin's `configureVitest`, as far as it is used here. */
interface VitestHooks {
  configureVitest(context: {
    readonly vitest: { readonly config: { readonly coverage?: { readonly enabled?: boolean } } };
    readonly project: { readonly vite: ViteDevServer };
  }): void;
}

export function viteHooks(options: Options): Pick<UnpluginOptions, "vite"> {
  let opened: Session | undefined;
  let server: ViteDevServer | undefined;
  /** Two, for a moment, when the server restarts. */
  let openServers = 0;
  const session = (): Session => present(opened, "Vite's configuration");
  /** The client's and the server's builds share one dune project. */
  const built = new Map<string, readonly string[]>();
  const served = new Set<string>();

  async function endServing(): Promise<void> {
    if (server) await session().end({ modules: [...served], failed: false, watching: true });
  }

  function watchFile(file: string): void {
    // The server already watches all that is under its root.
    if (!server || withSlashes(file).startsWith(`${server.config.root}/`)) return;
    if (existsSync(file)) server.watcher.add(file);
    else session().missing.follow(file, () => server?.watcher.emit(existsSync(file) ? "change" : "unlink", file));
  }

  async function serve(path: string, environment: DevEnvironment): Promise<Loaded | null> {
    // The server must not show a file through us that it would refuse to show itself.
    const { config } = environment;
    if (config.consumer === "client" && !config.isBundled && !(await mayServe(config, withSlashes(path)))) return null;
    const loaded = session().load(path);
    if (!config.isBundled) for (const file of loaded.files) watchFile(file);
    served.add(path);
    await endServing();
    return loaded;
  }

  const vite: Partial<Plugin> & VitestHooks = {
    sharedDuringBuild: true,
    configEnvironment() {
      // A copy that is pre-bundled, or loaded by Node itself, would be a second runtime.
      const exclude = [PUBLIC_RUNTIME, INTERNAL_RUNTIME];
      // Vite 6 calls this hook without a context.
      const usesRolldown = "rolldownVersion" in (this?.meta ?? {});
      const prebundling = leaveToServer((id) => session().claim(id) !== null, usesRolldown);
      return { resolve: { noExternal: [PACKAGE] }, optimizeDeps: { exclude, ...prebundling } };
    },
    configResolved({ root, logger, plugins }) {
      // A test run loads a few modules, and must not cut the dune project down to those.
      const isTestRun = plugins.some(({ name }) => name.startsWith("vitest"));
      opened ??= openSession(isTestRun ? { ...options, ocaml: false } : options, root, {
        log: (text) => logger.error(text),
      });
    },
    configureVitest({ vitest, project }) {
      if (!vitest.config.coverage?.enabled) return;
      const { root, logger } = project.vite.config;
      opened = openSession({ ...options, ocaml: false }, root, { log: (text) => logger.error(text), coverage: true });
    },
    async configureServer(started) {
      server = started;
      openServers++;
      await endServing();
    },
    resolveId: resolveRuntime,
    load: {
      filter: { id: EFF_ID },
      async handler(id) {
        const path = session().claim(id);
        if (path === null) return null;
        if (this.environment.mode !== "dev") return loadModule(this, session(), path);
        const loaded = await serve(path, this.environment);
        // Rolldown watches for a server that bundles, and `hotUpdate` is never called.
        if (loaded && this.environment.config.isBundled) watchFiles(this, session(), loaded.files, true);
        report(this, session(), loaded?.messages ?? []);
        return loaded?.module;
      },
    },
    async watchChange(file, { event }) {
      if (!server) return;
      // Vite keeps the code of a changed module's importers, but ours have inlined parts of it.
      for (const environment of Object.values(server.environments)) {
        for (const module of modulesUsing(file, session(), environment))
          environment.moduleGraph.invalidateModule(module);
      }
      if (event === "delete" && served.delete(resolve(file))) await endServing();
    },
    hotUpdate({ file, modules }) {
      const users = modulesUsing(file, session(), this.environment);
      if (users.length === 0) return;
      // A module that has never compiled has never run, so no update can reach it.
      if (users.some((module) => module.isSelfAccepting === undefined))
        this.environment.hot.send({ type: "full-reload" });
      return [...new Set([...modules, ...users])];
    },
    async buildEnd(error) {
      if (this.environment.mode === "dev") {
        // A server that bundles ends many builds, and closes in `closeServer`.
        if (this.environment.config.isBundled) return;
        // On a restart, the old server closes after the new one has started.
        if (server?.environments[this.environment.name] !== this.environment) return;
        server = undefined;
        return session().close();
      }
      built.set(this.environment.name, modulesOf(this, session()));
      const outcome = { modules: [...built.values()].flat(), failed: Boolean(error), watching: this.meta.watchMode };
      report(this, session(), await session().end(outcome));
    },
    async closeServer() {
      if (--openServers > 0 || !server) return;
      server = undefined;
      await session().close();
    },
    closeWatcher: () => session().close(),
  };
  return { vite };
}
