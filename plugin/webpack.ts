import { createWebpackPlugin } from "unplugin";
import type { WebpackPluginInstance } from "webpack";
import { type Entry, entry } from "./entry.ts";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };

const eff: Entry<(options?: Options) => WebpackPluginInstance> = entry(
  createWebpackPlugin(factory) as (options?: Options) => WebpackPluginInstance,
);

export { eff as default, eff as "module.exports" };
