import type { RspackPluginInstance } from "@rspack/core";
import { createRspackPlugin } from "unplugin";
import { type Entry, entry } from "./entry.ts";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };

const eff: Entry<(options?: Options) => RspackPluginInstance> = entry(
  createRspackPlugin(factory) as (options?: Options) => RspackPluginInstance,
);

export { eff as default, eff as "module.exports" };
