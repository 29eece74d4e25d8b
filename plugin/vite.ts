import { createVitePlugin } from "unplugin";
import type { Plugin } from "vite";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };

export default createVitePlugin(factory) as (options?: Options) => Plugin;
