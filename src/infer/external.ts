import { PURE } from "../core/dirt.ts";
import { decorate, type TypeParameter } from "../core/type.ts";
import type { External } from "../ir/external.ts";
import type { Inferred } from "./inferred.ts";

/** An external's scheme is its declared type, in which a plain arrow performs nothing. */
export function trusted(external: External): Inferred {
  const parameters = new Map<number, TypeParameter>();
  function parameter(id: number): TypeParameter {
    const made = parameters.get(id) ?? { kind: "parameter", id: parameters.size, skeleton: parameters.size };
    parameters.set(id, made);
    return made;
  }
  const type = decorate(external.type, parameter, () => PURE);
  const context = { types: [...parameters.values()], dirts: [], typeEdges: [], dirtEdges: [] };
  return { schemes: [{ context, type }], fixes: [], origins: [], problems: [] };
}
