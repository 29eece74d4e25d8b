// After most edits a module imports and declares just what it did before, so its assembly is kept.
import { nth } from "../../invariant.ts";
import { homeOf } from "../../ir/module.ts";
import type { ModuleId } from "../../ir/name.ts";
import type { LinkEnvironment } from "../backend.ts";
import { assemble, type JsModule } from "./assemble.ts";
import type { Rendered } from "./render.ts";

type Assembly = ReturnType<typeof assemble>;

/** By a module's frame. Only saves work, and holds nothing that the cache has let go. */
const assemblies = new WeakMap<object, Assembly>();

/** A module's own definitions are there whether or not a piece mentions them. */
function demands({ needs }: Rendered, home: ModuleId): string {
  const others = needs.filter(([, need]) => need.kind !== "global" || homeOf(need.global.name.module) !== home);
  return others.map(([text]) => text).join(" ");
}

/** The module's definitions and exports are its last pieces. */
function patched(last: Assembly, { id, definitions, exports }: JsModule): Assembly | null {
  const pieces = last.pieces.slice();
  let index = pieces.length - definitions.length - exports.length;
  for (const part of [definitions, exports]) {
    for (const { code } of part) {
      if (pieces[index] !== code && demands(nth(pieces, index), id) !== demands(code, id)) return null;
      pieces[index++] = code;
    }
  }
  return { ...last, pieces };
}

export function reassemble(module: JsModule, environment: LinkEnvironment): Assembly {
  const last = assemblies.get(module.frame);
  const assembly = (last && patched(last, module)) ?? assemble(module, environment);
  assemblies.set(module.frame, assembly);
  return assembly;
}
