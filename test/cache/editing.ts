import type { Cache } from "../../src/cache/cache.ts";
import { createCompiler } from "../../src/driver/compiler.ts";
import { type Host, memoryHost } from "../../src/driver/host.ts";
import type { Program } from "../../src/driver/program.ts";
import type { Settings } from "../../src/options.ts";

/** One compiler, which checks "main.eff" again after each change to its files. Null deletes a file. */
export function editor(
  cache?: Cache,
  settings?: Partial<Settings>,
): (changes: Record<string, string | null>) => Program {
  const files: Record<string, string> = {};
  const host: Host = { resolve: memoryHost({}).resolve, read: (id) => memoryHost(files).read(id) };
  const compiler = createCompiler({ host, cache, settings });
  return (changes) => {
    for (const [path, text] of Object.entries(changes)) {
      if (text === null) delete files[path];
      else files[path] = text;
    }
    return compiler.check(["main.eff"]);
  };
}
