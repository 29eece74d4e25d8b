// The plugin's path, in this process: each file is checked and compiled by itself, without knowing its users.

import { createCache } from "../../src/cache/cache.ts";
import { type Compiler, createCompiler } from "../../src/driver/compiler.ts";
import { JS_BACKEND } from "../../src/driver/emit-js.ts";
import { guardExternals } from "../../src/driver/externals.ts";
import { memoryHost } from "../../src/driver/host.ts";
import { link, type Runnable } from "../../src/driver/link.ts";
import type { Program } from "../../src/driver/program.ts";
import { jsRunner } from "../../src/emit/js/index.ts";
import { nth, present } from "../../src/invariant.ts";
import type { Settings } from "../../src/options.ts";

const cache = createCache();

/** The program starts at "main.eff", which prints its transcript. */
export function prepareApart(sources: Readonly<Record<string, string>>, settings: Partial<Settings> = {}): Runnable {
  const compiler = createCompiler({ host: memoryHost(sources), settings: { verify: true, ...settings }, cache });
  return linkApart(compiler, compiler.check(["main.eff"], { transcript: true }));
}

/** `main` is what the compiler made of "main.eff". */
export function linkApart(compiler: Compiler, main: Program): Runnable {
  const files = main.modules.filter(({ parameters }) => parameters.length === 0);
  const compiled = files.map(({ id }) =>
    link(id === "main.eff" ? main : compiler.check([id]), JS_BACKEND, { separate: true }, (linked) => linked),
  );
  const { ok, diagnostics, output } = compiled.find((each) => !each.ok) ?? nth(compiled, compiled.length - 1);
  return {
    ok,
    diagnostics,
    imports: guardExternals(main, () => null).imports,
    run(host) {
      const modules = compiled.map((each) => present(each.output?.modules.at(-1), "compiled file"));
      return jsRunner(modules, present(output, "program to run").environment)(host);
    },
  };
}
