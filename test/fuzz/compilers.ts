// One compiler for each setting serves every program in turn, so that the library is parsed and checked once.
import { createCache } from "../../src/cache/cache.ts";
import { type Compiler, createCompiler } from "../../src/driver/compiler.ts";
import { type Host, memoryHost } from "../../src/driver/host.ts";
import type { Settings } from "../../src/options.ts";

const cache = createCache();
const compilers = new Map<string, Compiler>();
let current = memoryHost({});
const host: Host = { resolve: (from, path) => current.resolve(from, path), read: (id) => current.read(id) };

/** It reads these sources until the next call. The CoreEff checker is on. */
export function compilerFor(sources: Readonly<Record<string, string>>, settings: Partial<Settings>): Compiler {
  current = memoryHost(sources);
  const key = JSON.stringify(settings);
  const compiler = compilers.get(key) ?? createCompiler({ host, settings: { verify: true, ...settings }, cache });
  compilers.set(key, compiler);
  return compiler;
}
