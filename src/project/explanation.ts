// What `effc explain` says of a module's definitions, as data.
import { showScheme } from "../core/print.ts";
import type { Position } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { HandlerReport } from "../lower/generate.ts";
import { type Stage, simplificationHistory } from "../simplify/history.ts";
import { isMadeUp, type ModuleId } from "../syntax/name.ts";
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
