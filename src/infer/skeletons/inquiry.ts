// The second walk over a wrong definition. Desugaring put each argument before the call that uses it; here a
// temporary's computation waits for its use, so that terms are met as they were written, from the outside in.

import type { Desugared } from "../../desugar/desugared.ts";
import type { Problem } from "../../diagnostics/problem.ts";
import type { Span } from "../../diagnostics/span.ts";
import { present } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import { descend } from "../depth.ts";
import { type Clues, explain } from "./blame.ts";
import { type TypeNode, variablesOf } from "./graph.ts";
import { createInstantiator, type SkeletonEnvironment } from "./instantiate.ts";
import { createState, type Reason, tryUnify } from "./state.ts";
import { checkDefinition } from "./walk.ts";

export function inquire(desugared: Desugared, environment: SkeletonEnvironment, used: ReadonlySet<number>): Problem[] {
  const state = createState(createInstantiator(environment, "variable"), desugared.annotations);
  const typeOf = (variable: Variable): TypeNode => present(state.variables.get(variable.id), "binding of a variable");
  const clues: Clues = {
    state,
    sources: new Map(),
    firstUses: new Map(),
    patterns: new Set(),
    monomorphic: new Map(),
    continuations: new Map(),
    blamed: new Set(),
  };
  const waiting = new Map<number, (reason: Reason) => void>();
  const problems: Problem[] = [];

  function use(variable: Variable, at: Span, expected: TypeNode, reason: Reason): boolean {
    if (!clues.firstUses.has(variable.id)) clues.firstUses.set(variable.id, at);
    const check = waiting.get(variable.id);
    if (!check) return false;
    waiting.delete(variable.id);
    const fits = tryUnify(state, typeOf(variable), expected) === "same";
    descend(state, () => check(reason));
    return fits;
  }

  state.inquiry = {
    use,
    postpone(variable, computation, check) {
      if (variable.text !== "" || !used.has(variable.id)) return false;
      if (computation) clues.sources.set(variable.id, computation);
      waiting.set(variable.id, check);
      return true;
    },
    defined(variable, value) {
      const open = variablesOf([typeOf(variable)]);
      const named = variablesOf(state.named.flatMap((node) => node ?? []));
      if (open.some((node) => named.includes(node))) clues.monomorphic.set(variable.id, "named");
      else if (open.length > 0 && value.kind !== "lambda") clues.monomorphic.set(variable.id, "local");
    },
    resumes: (variable, operation) => clues.continuations.set(variable.id, operation),
    pattern: (pattern) => clues.patterns.add(pattern),
    report(clash) {
      const problem = explain(clash, clues);
      if (problem) problems.push(problem);
    },
  };
  checkDefinition(state, desugared.definition, []);
  return problems.sort((left, right) => left.at.from - right.at.from);
}
