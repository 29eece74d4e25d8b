import { type InterpreterHost, interpret } from "../interpret/index.ts";
import { askDirectly } from "./cache/cache.ts";
import { inferSources, signatureOf } from "./environments.ts";
import type { Program } from "./program.ts";

/** Runs a program that is `ok`. Gives the message of the error that stopped it, if one did. */
export function interpretProgram(program: Program, host: InterpreterHost): string | null {
  const definitions = [program.library, ...program.modules].flatMap((module) =>
    module.definitions.map(({ desugared }) => desugared.definition),
  );
  const signature = signatureOf(askDirectly(inferSources(program.facts)));
  return interpret(definitions, { ...signature, locate: program.locate }, host);
}
