import { type LoaderContext, load } from "./bundlers/loader.ts";
import { type Entry, entry } from "./entry.ts";

export type { LoaderOptions as Options } from "./options.ts";

// The compiler decodes files itself, so the host must not refuse one that is not UTF-8.
const loader: Entry<(this: LoaderContext) => void> = entry(Object.assign(load, { raw: true }));

export { loader as default, loader as "module.exports" };
export const raw = true;
