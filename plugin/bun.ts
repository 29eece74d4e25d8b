import { type Builder, setup } from "./bundlers/bun.ts";
import { type Entry, entry } from "./entry.ts";
import { checkOptions, type Options } from "./options.ts";
import { PACKAGE } from "./runtime.ts";

export type { Options };

interface BunPlugin {
  readonly name: string;
  setup(builder: Builder): void;
}

function plugin(userOptions?: Options): BunPlugin {
  const options = checkOptions(userOptions);
  return { name: PACKAGE, setup: (builder) => setup(options, builder) };
}

// `bunfig.toml` names a plugin by its module, and calls `setup` on the default export itself.
const eff: Entry<(options?: Options) => BunPlugin> = entry(Object.assign(plugin, { setup: plugin().setup }));

export { eff as default, eff as "module.exports" };
