import type { Scheme } from "../core/context.ts";
import { readType } from "../core/declared.ts";
import { PURE } from "../core/dirt.ts";
import { decorate, type Type, type TypeParameter } from "../core/type.ts";
import type { Signature } from "../ir/declaration.ts";
import type { External } from "../ir/external.ts";
import { type Inferred, withCoarse } from "./inferred.ts";

/** An external's scheme is its declared type, in which a plain arrow performs nothing, stored or not. */
export function trusted(external: External, { type, operation }: Signature): Inferred {
  const types: TypeParameter[] = [];
  const args: TypeParameter[] = [];
  function parameter(id: number): Type {
    const made = args[id] ?? { kind: "parameter", id: types.length, skeleton: types.length };
    types[made.id] = made;
    args[id] = made;
    return made;
  }
  decorate(external.type, parameter, () => PURE);
  const read = (precise: boolean): Scheme => ({
    context: { types, dirts: [], typeEdges: [], dirtEdges: [] },
    type: readType(external.type, args, { type, operation, written: true, precise }, PURE),
  });
  return { schemes: [withCoarse(read(true), read(false))], fixes: [], origins: [], problems: [] };
}
