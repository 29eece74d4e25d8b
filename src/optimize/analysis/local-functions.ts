import { nth } from "../../invariant.ts";
import { boundLambda, type Fresh } from "../../ir/build.ts";
import { freshCloner } from "../../ir/clone.ts";
import type { Name } from "../../ir/name.ts";
import type { Binding, Block, Definition } from "../../ir/term.ts";
import { sizeOf, visitCode, visitDefinition } from "../../ir/traverse.ts";
import type { Group, OptimizeEnvironment } from "../optimizer.ts";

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

/** What is known of the functions that a definition's variables hold. */
export interface Locals {
  readonly functions: ReadonlyMap<number, LocalGroup>;
  /** Those that a call of a top-level function gave, with that function: its scheme speaks for them. */
  readonly makers: ReadonlyMap<number, Name>;
}

export function findLocals(definition: Definition, environment: OptimizeEnvironment): Locals {
  return { functions: localFunctions(definition), makers: findMakers(definition, environment) };
}

export function findMakers(code: Definition | Block, environment: OptimizeEnvironment): Map<number, Name> {
  const makers = new Map<number, Name>();
  visitCode(code, {
    step(step) {
      if (step.kind !== "let" || step.computation.kind !== "apply" || step.computation.callee.kind !== "global") return;
      const { name } = step.computation.callee;
      let { type } = environment.scheme(name);
      for (const _ of environment.facts(name).layout ?? [1]) if (type.kind === "arrow") type = type.result;
      if (type.kind === "arrow") makers.set(step.variable.id, name);
    },
  });
  return makers;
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
