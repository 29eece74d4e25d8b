import type { Plugin } from "rolldown";
import { createRolldownPlugin } from "unplugin";
import { type Entry, entry } from "./entry.ts";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };

const eff: Entry<(options?: Options) => Plugin> = entry(createRolldownPlugin(factory) as (options?: Options) => Plugin);

export { eff as default, eff as "module.exports" };
