// The oracle: it shares nothing with the compiler after desugaring, and does nothing clever.

import type { Definition } from "../ir/term.ts";
import { extendRecursively, lookUp } from "./evaluate.ts";
import { evaluateExternal } from "./external.ts";
import { run } from "./machine.ts";
import { newClock } from "./timers.ts";
import { type Datum, RunError } from "./values.ts";
import type { InterpreterEnvironment, InterpreterHost } from "./world.ts";

export type { InterpreterEnvironment, InterpreterHost };

/** The values of the definitions that have run, by the keys of their names. */
export type Globals = Map<string, Datum>;

/** Runs well-typed definitions in order. Gives the message of the error that stopped them, if one did. */
export function interpret(
  definitions: Iterable<Definition>,
  environment: InterpreterEnvironment,
  host: InterpreterHost,
  globals: Globals = new Map(),
): string | null {
  const world = { host, environment, clock: newClock() };
  try {
    for (const definition of definitions) {
      if (definition.kind === "value" && definition.external) {
        const { name, external } = definition;
        if (external.js) globals.set(name.key, evaluateExternal(name, external, external.js, world, globals));
      } else if (definition.kind === "value") {
        globals.set(definition.name.key, run(definition.body, globals, world));
      } else {
        const scope = extendRecursively(null, definition.members);
        for (const { name, variable } of definition.members) globals.set(name.key, lookUp(scope, variable));
      }
    }
    return null;
  } catch (error) {
    if (error instanceof RunError) return error.message;
    throw error;
  }
}
