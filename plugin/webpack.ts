import { createWebpackPlugin } from "unplugin";
import type { WebpackPluginInstance } from "webpack";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };

export default createWebpackPlugin(factory) as (options?: Options) => WebpackPluginInstance;
