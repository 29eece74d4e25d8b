// The measures of the paper's Tables 2 and 3.
import { countGraphs, type GraphSizes } from "../core/context.ts";
import { nth } from "../invariant.ts";
import type { ModuleId } from "../ir/name.ts";
import { countMonadic } from "../lower/count.ts";
import { inspect } from "./generation.ts";
import type { Program } from "./program.ts";

export interface Statistics extends GraphSizes {
  readonly binds: number;
  readonly returns: number;
}

/** Sums over the modules' definitions: the graphs of their schemes, and the monadic steps in their OCaml. */
export function statisticsOf(program: Program, modules: readonly ModuleId[]): Statistics {
  const total = { dirtNodes: 0, dirtEdges: 0, typeNodes: 0, typeEdges: 0, binds: 0, returns: 0 };
  for (const { inferred, generated } of modules.flatMap((module) => inspect(program, module, "ocaml"))) {
    // The members of a recursive group share one context. Pure variants, which come second, are not counted.
    const [code] = generated().definitions;
    if (!code) continue;
    const own = { ...countGraphs(nth(inferred.schemes, 0).context), ...countMonadic(code) };
    for (const measure of Object.keys(total) as (keyof Statistics)[]) total[measure] += own[measure];
  }
  return total;
}
