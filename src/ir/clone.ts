import type { Fresh } from "./build.ts";
import type { Variable } from "./name.ts";
import type { Pattern } from "./pattern.ts";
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
  const pattern = (old: Pattern): Pattern => {
    switch (old.kind) {
      case "wildcard":
        return { kind: "wildcard", at: old.at };
      case "constant":
        return { kind: "constant", at: old.at, constant: old.constant };
      case "variable":
        return { kind: "variable", at: old.at, variable: binder(old.variable) };
      case "alias":
        return { ...old, pattern: pattern(old.pattern), variable: binder(old.variable) };
      case "tuple":
        return { ...old, items: old.items.map(pattern) };
      case "list":
        return { ...old, items: old.items.map(pattern), rest: old.rest && pattern(old.rest) };
      case "construct":
        return { ...old, argument: old.argument && pattern(old.argument) };
      case "record":
        return { ...old, fields: old.fields.map(pattern) };
      case "or":
        return { ...old, choices: old.choices.map(pattern) };
    }
  };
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
