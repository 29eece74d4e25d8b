import { type Dirt, extendDirt } from "./dirt.ts";
import type { Type } from "./type.ts";

/**
 * Parameters that it does not mention map to themselves. Coercion parameters need no entry: all coercions between
 * two types mean the same, so the image of one is derived from the images of its ends (see `derive.ts`).
 */
export interface Substitution {
  readonly types: ReadonlyMap<number, Type>;
  readonly dirts: ReadonlyMap<number, Dirt>;
}

export function substituteDirt(dirt: Dirt, substitution: Substitution): Dirt {
  const image = dirt.row === null ? undefined : substitution.dirts.get(dirt.row);
  return image ? extendDirt(dirt.operations, image) : dirt;
}

export function substitute(type: Type, substitution: Substitution): Type {
  const go = (part: Type): Type => substitute(part, substitution);
  switch (type.kind) {
    case "parameter":
      return substitution.types.get(type.id) ?? type;
    case "weak":
      return type;
    case "named":
      if (type.dirt) return { ...type, args: type.args.map(go), dirt: substituteDirt(type.dirt, substitution) };
      return type.args.length === 0 ? type : { kind: "named", name: type.name, args: type.args.map(go) };
    case "tuple":
      return { kind: "tuple", items: type.items.map(go) };
    case "arrow":
      return {
        kind: "arrow",
        parameters: type.parameters.map(go),
        result: go(type.result),
        dirt: substituteDirt(type.dirt, substitution),
        handler: type.handler,
      };
  }
}
