import type { Type } from "../core/type.ts";
import { BUILTIN, makeName } from "../ir/name.ts";
import type { TargetType } from "./form.ts";
import { isMonadic, type Variant } from "./implementation.ts";

/** For a type without type parameters. A weak variable that nothing fixed has no values, and may as well be unit. */
export function targetType(type: Type, variant: Variant): TargetType {
  const go = (part: Type): TargetType => targetType(part, variant);
  switch (type.kind) {
    case "parameter":
    case "weak":
      return { kind: "named", name: makeName(BUILTIN, "unit"), args: [] };
    case "named":
      return { kind: "named", name: type.name, args: type.args.map(go) };
    case "tuple":
      return { kind: "tuple", items: type.items.map(go) };
    case "arrow": {
      const monadic = isMonadic(type.dirt, variant);
      return { kind: "arrow", parameters: type.parameters.map(go), result: go(type.result), monadic };
    }
  }
}
