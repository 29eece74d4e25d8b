import type { RspackPluginInstance } from "@rspack/core";
import { createRspackPlugin } from "unplugin";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };

export default createRspackPlugin(factory) as (options?: Options) => RspackPluginInstance;
