// A pre-bundled dependency leaves its .eff files to the server, so that each is compiled and evaluated once.
import type { Plugin as EsbuildPlugin } from "esbuild";
import type { DepOptimizationOptions, Plugin } from "vite";
import { EFF_ID, withSlashes } from "../ids.ts";
import { PACKAGE } from "../runtime.ts";

const name = `${PACKAGE}:dependencies`;

function forRolldown(isOurs: (id: string) => boolean): Plugin {
  return {
    name,
    resolveId: {
      filter: { id: EFF_ID },
      async handler(id, importer) {
        const resolved = await this.resolve(id, importer);
        return resolved && isOurs(resolved.id) ? { id: resolved.id, external: "absolute" } : resolved;
      },
    },
  };
}

function forEsbuild(isOurs: (id: string) => boolean): EsbuildPlugin {
  return {
    name,
    setup(build) {
      build.onResolve({ filter: /\.eff$/ }, async ({ path, kind, importer, resolveDir, pluginData }) => {
        if (pluginData === name) return null;
        const resolved = await build.resolve(path, { kind, importer, resolveDir, pluginData: name });
        return isOurs(resolved.path) ? { path: withSlashes(resolved.path), external: true } : null;
      });
    },
  };
}

/** Vite pre-bundles with Rolldown from version 8, and with esbuild before. */
export function leaveToServer(isOurs: (id: string) => boolean, usesRolldown: boolean): DepOptimizationOptions {
  return usesRolldown
    ? { rolldownOptions: { plugins: [forRolldown(isOurs)] } }
    : { esbuildOptions: { plugins: [forEsbuild(isOurs)] } };
}
