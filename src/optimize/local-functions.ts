import { nth } from "../invariant.ts";
import type { Binding, Definition } from "../syntax/term.ts";
import { boundLambda, type Fresh } from "./build.ts";
import { freshCloner } from "./clone.ts";
import type { Group } from "./optimizer.ts";
import { sizeOf, visitDefinition } from "./traverse.ts";

export interface LocalGroup extends Group {
  readonly recursive: boolean;
}

/** Every named function of a definition, its own top-level ones too, by the id of its variable. */
export function localFunctions(definition: Definition): Map<number, LocalGroup> {
  const found = new Map<number, LocalGroup>();
  const add = (bindings: readonly Binding[], recursive: boolean): void => {
    for (const entry of bindings) found.set(entry.variable.id, { bindings, entry, recursive });
  };
  visitDefinition(definition, {
    step(step) {
      const lambda = boundLambda(step);
      if (step.kind === "rec") add(step.bindings, true);
      else if (lambda && step.kind === "let") add([{ variable: step.variable, lambda }], false);
    },
  });
  return found;
}

export function groupSize({ bindings }: Group): number {
  return bindings.reduce((size, { lambda }) => size + sizeOf(lambda.body), 0);
}

export function cloneGroup({ bindings, entry }: Group, fresh: Fresh): Group {
  const go = freshCloner(fresh);
  const named = bindings.map(({ variable, lambda }) => ({ variable: go.binder(variable), lambda }));
  const copies = named.map(({ variable, lambda }) => ({ variable, lambda: go.lambda(lambda) }));
  return { bindings: copies, entry: nth(copies, bindings.indexOf(entry)) };
}
