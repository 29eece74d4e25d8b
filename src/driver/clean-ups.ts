import { isLibraryCode, isTaskModule } from "../ir/module.ts";
import { LIBRARY } from "../ir/name.ts";
import type { Definition } from "../ir/term.ts";
import { visitDefinition } from "../ir/traverse.ts";
import { everyModule, type Program } from "./program.ts";
import { mayHold } from "./sources.ts";

function protects(definition: Definition): boolean {
  let found = false;
  visitDefinition(definition, {
    value(value) {
      found ||= value.kind === "global" && value.name.module === LIBRARY && value.name.text === "protect";
    },
  });
  return found;
}

/** Whether a continuation of this program can hold a clean-up or a task. */
export function hasCleanUps(program: Program): boolean {
  return everyModule(program).some(({ id, file, definitions }) => {
    if (isLibraryCode(id)) return isTaskModule(id);
    return mayHold(file, "protect") && definitions.some(({ desugared }) => protects(desugared.definition));
  });
}
