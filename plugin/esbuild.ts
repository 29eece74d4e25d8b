import type { Plugin } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };

export default createEsbuildPlugin(factory) as (options?: Options) => Plugin;
