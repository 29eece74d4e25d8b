import type { UnpluginContextMeta, UnpluginOptions } from "unplugin";
import { esbuildHooks } from "./bundlers/esbuild.ts";
import { rollupHooks } from "./bundlers/rollup.ts";
import { viteHooks } from "./bundlers/vite.ts";
import { webpackHooks } from "./bundlers/webpack.ts";
import { plainError } from "./messages.ts";
import { checkOptions, type Options } from "./options.ts";

/** Bundlers differ in how they take errors, watch files and end, so each family has its own few hooks. */
export function factory(userOptions: Options | undefined, meta: UnpluginContextMeta): UnpluginOptions {
  const name = "unplugin-eff";
  const options = checkOptions(userOptions);
  switch (meta.framework) {
    case "esbuild":
      return { name, esbuild: esbuildHooks(options) };
    case "rollup":
    case "rolldown":
      return { name, ...rollupHooks(options) };
    case "vite":
      return { name, enforce: "pre", ...viteHooks(options) };
    case "webpack":
      return { name, ...webpackHooks(options, meta.webpack.compiler) };
    case "rspack":
      return { name, ...webpackHooks(options, meta.rspack.compiler) };
    default:
      throw plainError(`unplugin-eff does not support ${meta.framework}.`);
  }
}
