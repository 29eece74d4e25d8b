// Run once when the package is built: compiles the standard library, so that no start-up has to.

import { createCache } from "../cache/cache.ts";
import { renderDiagnostic } from "../diagnostics/render.ts";
import { createCompiler } from "../driver/compiler.ts";
import { JS_BACKEND } from "../driver/emit-js.ts";
import { OCAML_BACKEND } from "../driver/emit-ocaml.ts";
import { memoryHost } from "../driver/host.ts";
import { createPrinting } from "../driver/printing.ts";
import { runningModules } from "../driver/program.ts";
import { SIMPLIFY_LEVELS } from "../options.ts";
import { LIBRARY_MODULES } from "../stdlib/index.ts";
import { seedWriter } from "./library-seed.ts";

const always = (): boolean => true;
const library = Object.keys(LIBRARY_MODULES);
const cache = createCache(seedWriter(import.meta.dirname));
for (const simplify of SIMPLIFY_LEVELS) {
  const program = createCompiler({ host: memoryHost({}), settings: { simplify }, cache }).check([], { library });
  if (!program.ok) throw new Error(program.diagnostics.map((each) => renderDiagnostic(each)).join("\n"));
  if (simplify !== "all") continue;
  const printings = [
    createPrinting(program, JS_BACKEND, always, always),
    createPrinting(program, OCAML_BACKEND, always, always),
  ];
  const definitions = runningModules(program).flatMap((module) => module.definitions);
  for (const { compile } of printings) for (const definition of definitions) compile(definition);
}
cache.save();
