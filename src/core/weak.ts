import type { Scheme } from "./context.ts";
import type { Skeleton } from "./skeleton.ts";
import { declaredType, type Type, typeParts } from "./type.ts";

function hasWeak(type: Type): boolean {
  return type.kind === "weak" || typeParts(type).some(hasWeak);
}

/**
 * Puts in what later definitions fixed the scheme's weak variables to. The value was made before that was known, so
 * functions there have the greatest dirt.
 */
export function resolveWeak(scheme: Scheme, fixed: (id: string) => Skeleton | null): Scheme {
  const go = (type: Type): Type => {
    switch (type.kind) {
      case "parameter":
        return type;
      case "weak": {
        const skeleton = fixed(type.id);
        return skeleton ? go(declaredType(skeleton)) : type;
      }
      case "named":
        return { ...type, args: type.args.map(go) };
      case "tuple":
        return { ...type, items: type.items.map(go) };
      case "arrow":
        return { ...type, parameters: type.parameters.map(go), result: go(type.result) };
    }
  };
  if (!hasWeak(scheme.type)) return scheme;
  const resolved = { context: scheme.context, type: go(scheme.type) };
  return scheme.coarse ? { ...resolved, coarse: resolveWeak(scheme.coarse, fixed) } : resolved;
}
