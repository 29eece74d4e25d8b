import { createVitePlugin } from "unplugin";
import type { Plugin } from "vite";
import { type Entry, entry } from "./entry.ts";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };

const eff: Entry<(options?: Options) => Plugin> = entry(createVitePlugin(factory) as (options?: Options) => Plugin);

export { eff as default, eff as "module.exports" };
