import type { Fresh } from "./build.ts";
import type { Variable } from "./name.ts";
import { mapPattern, type Pattern } from "./pattern.ts";
import type { Definition } from "./term.ts";
import { mapDefinition, mapValue, type Rewriter, rewriter } from "./traverse.ts";

/** Copies every node, and gives each binder the variable that `rename` makes of it. Free variables stay. */
export function cloner(rename: (variable: Variable) => Variable): Rewriter {
  const renamed = new Map<number, Variable>();
  const binder = (variable: Variable): Variable => {
    const copy = rename(variable);
    renamed.set(variable.id, copy);
    return copy;
  };
  const pattern = (old: Pattern): Pattern => mapPattern(old, pattern, binder);
  const self = rewriter({
    binder,
    pattern,
    value(value) {
      if (value.kind === "variable") {
        return { kind: "variable", at: value.at, variable: renamed.get(value.variable.id) ?? value.variable };
      }
      if (value.kind === "constant") return { kind: "constant", at: value.at, constant: value.constant };
      return value.kind === "global" ? { kind: "global", at: value.at, name: value.name } : mapValue(value, self);
    },
  });
  return self;
}

export function freshCloner(fresh: Fresh): Rewriter {
  return cloner((variable) => fresh(variable.text));
}

/** Rewriting shares nodes, and inference gives each node one type. */
export function unshare(definition: Definition): Definition {
  return mapDefinition(
    definition,
    cloner((variable) => variable),
  );
}
