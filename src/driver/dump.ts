// A module's definitions in one of the pipeline's intermediate forms, as text.
import { printCore } from "../core/print-term.ts";
import type { Reduced } from "../infer/definition.ts";
import { present } from "../invariant.ts";
import type { ModuleId } from "../ir/name.ts";
import { printTerm } from "../ir/print.ts";
import { optimizeEnvironment } from "../lower/generated.ts";
import { printLowered } from "../lower/print.ts";
import { optimize } from "../optimize/optimize.ts";
import type { Settings, Target } from "../options.ts";
import { infer } from "../pipeline.ts";
import { complete } from "../staged.ts";
import { type Inspected, inspect } from "./generation.ts";
import type { Program } from "./program.ts";

export const FORMS = ["term", "core", "optimized", "lowered"] as const;
export type Form = (typeof FORMS)[number];

function show({ desugared, environment, generated }: Inspected, form: Form, settings: Settings): string {
  switch (form) {
    case "term":
      return printTerm(desugared.definition, environment);
    case "core": {
      // Simplification changes the graphs in place, so they are final once inference is over.
      let reduced: Reduced | undefined;
      infer(desugared, environment, settings, (watched) => {
        reduced = watched;
        return () => {};
      });
      return printCore(present(reduced, "typing").generalise().core(), environment);
    }
    case "optimized":
      // The optimiser copies from the definitions before this one.
      generated();
      return printTerm(
        complete(optimize(desugared.definition, optimizeEnvironment(environment), settings.optimize)).definition,
        environment,
      );
    case "lowered":
      return generated()
        .definitions.map((each) => printLowered(each, environment))
        .join("\n\n");
  }
}

/** All the module's definitions, or those of one name. The program must be free of errors. */
export function dump(program: Program, module: ModuleId, name: string | undefined, form: Form, target: Target): string {
  return inspect(program, module, target)
    .filter(({ names }) => name === undefined || names.some(({ text }) => text === name))
    .map((definition) => show(definition, form, program.settings))
    .join("\n\n");
}
