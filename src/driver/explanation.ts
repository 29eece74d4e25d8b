// What `effc explain` says of a module's definitions, as data.
import { showScheme } from "../core/print.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { Position } from "../diagnostics/span.ts";
import type { InferEnvironment } from "../infer/inferred.ts";
import { nth } from "../invariant.ts";
import { isMadeUp, type ModuleId } from "../ir/name.ts";
import type { HandlerReport } from "../optimize/optimizer.ts";
import type { SimplifyLevel } from "../options.ts";
import { infer } from "../pipeline.ts";
import { recordHistory, type Stage } from "../simplify/history.ts";
import { inspect } from "./generation.ts";
import type { Program } from "./program.ts";

export interface Explanation {
  readonly at: Position;
  /** Empty for an expression or a pattern. */
  readonly names: readonly { readonly text: string; readonly scheme: string }[];
  readonly stages: readonly Stage[];
  /** Its own handlers, and those that were copied into it. */
  readonly handlers: readonly (Omit<HandlerReport, "at"> & { readonly at: Position })[];
}

function simplificationHistory(desugared: Desugared, environment: InferEnvironment, simplify: SimplifyLevel): Stage[] {
  const stages: Stage[] = [];
  infer(desugared, environment, { simplify, verify: false }, recordHistory(stages, environment));
  return stages;
}

/** All the module's definitions, or those of one name. The program must be free of errors. */
export function explain(program: Program, module: ModuleId, name: string | undefined): Explanation[] {
  return inspect(program, module, "ocaml")
    .filter(({ names }) => name === undefined || names.some(({ text }) => text === name))
    .map(({ names, desugared, inferred, environment, generated }) => ({
      at: program.locate(desugared.definition.at),
      names: names.flatMap((each, index) =>
        isMadeUp(each) ? [] : { text: each.text, scheme: showScheme(nth(inferred.schemes, index)) },
      ),
      stages: simplificationHistory(desugared, environment, program.settings.simplify),
      handlers: generated().handlers.map((handler) => ({ ...handler, at: program.locate(handler.at) })),
    }));
}
