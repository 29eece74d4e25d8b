// Which local definitions can be polymorphic, and whether a definition has any use for that.
import { isPolymorphic, type Signature } from "../ir/declaration.ts";
import type { Variable } from "../ir/name.ts";
import type { Definition, Step } from "../ir/term.ts";
import { visitDefinition } from "../ir/traverse.ts";

/** The written names that a step gives to functions, or to other names, which may be those of functions. */
export function namedFunctions(step: Step): readonly Variable[] {
  if (step.kind === "rec") return step.bindings.map(({ variable }) => variable);
  if (step.kind === "unpack" || step.variable.text === "" || step.computation.kind !== "return") return [];
  const { kind } = step.computation.value;
  return kind === "lambda" || kind === "variable" || kind === "global" ? [step.variable] : [];
}

/** One is used twice from outside itself, or may be used at a type that only one clause of a handler knows. */
export function mayNeedCopies(definition: Definition, signature: Signature): boolean {
  const groups = new Map<number, { readonly end: number; uses: number }>();
  let found = false;
  visitDefinition(definition, {
    step(step) {
      if (step.kind === "rec" && definition.kind === "functions" && step.bindings === definition.members) return;
      const group = { end: step.kind === "rec" ? (step.bindings.at(-1)?.lambda.at.to ?? 0) : 0, uses: 0 };
      for (const { id } of namedFunctions(step)) groups.set(id, group);
    },
    value(value) {
      const group = value.kind === "variable" ? groups.get(value.variable.id) : undefined;
      if (group && value.at.from > group.end && ++group.uses > 1) found = true;
    },
    computation(computation) {
      if (computation.kind !== "handle") return;
      found ||= computation.clauses.some(({ operation }) => isPolymorphic(signature.operation(operation)));
    },
  });
  return found;
}
