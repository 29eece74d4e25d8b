import { showScheme } from "../core/print.ts";
import { skeletonOf } from "../core/type.ts";
import { nth } from "../invariant.ts";
import { isMadeUp, type ModuleId } from "../ir/name.ts";
import { showType } from "../ir/show-type.ts";
import { everyModule, type Program } from "./program.ts";

/** A top-level value and what was inferred for it. */
export interface DefinitionScheme {
  readonly name: string;
  /** With effects and constraints: `('a -{d}-> 'b) -> 'a list -{d}-> 'b list`. */
  readonly scheme: string;
  /** Without: `('a -> 'b) -> 'a list -> 'b list`. */
  readonly type: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The comment just above the definition. */
  readonly comment: string | null;
}

/** In source order, shadowed definitions included. Those with an error are left out. */
export function schemesOf(program: Program, module: ModuleId): DefinitionScheme[] {
  const { definitions = [], scope } = everyModule(program).find(({ id }) => id === module) ?? {};
  return definitions.flatMap(({ names, inferred, desugared, sound, comment }) => {
    if (!sound) return [];
    const { file, line, column } = program.locate(desugared.definition.at);
    return names.flatMap((name, index) => {
      if (isMadeUp(name)) return [];
      const scheme = nth(inferred.schemes, index);
      return {
        name: name.text,
        scheme: showScheme(scheme, scope?.aliasOf),
        type: showType(skeletonOf(scheme.type)),
        file,
        line,
        column,
        comment,
      };
    });
  });
}
