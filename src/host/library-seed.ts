// The standard library's results, computed when the package is built and shipped beside the compiler.
import { join } from "node:path";
import type { Entry, Store } from "../cache/cache.ts";
import { readIfPresent, writeAtomically } from "./atomic.ts";
import { seal, unseal } from "./sealed.ts";

const SEED = "library.cache";

/** Each pack is sealed by itself, so that a start-up decodes only those for its settings and target. */
type Seed = ReadonlyMap<string, Buffer>;

export function seedWriter(folder: string): Store {
  return {
    load: () => null,
    save(packs) {
      const seed: Seed = new Map([...packs].map(([name, entries]) => [name, seal(name, entries)]));
      writeAtomically(join(folder, SEED), seal(SEED, seed));
    },
  };
}

/** Answers from the seed in `folder` where it can, and leaves everything else to `store`. */
export function withSeed(folder: string, store: Store | null): Store {
  const seed = unseal<Buffer>(SEED, readIfPresent(join(folder, SEED)));
  return {
    load: (name) => unseal<Entry<unknown>>(name, seed?.get(name)) ?? store?.load(name) ?? null,
    save: (packs) => store?.save(packs),
  };
}
