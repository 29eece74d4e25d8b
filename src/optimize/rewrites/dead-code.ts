// let x = 1 + 2 in 3  ⟶  3        let rec f = … g … and g = … in c  ⟶  let g = … in let f = … g … in c
//
// Works backwards, so a chain of unused steps goes in one pass, and counts the uses in what stays.
import { stronglyConnected } from "../../graph-components.ts";
import { boundLambda, define, run } from "../../ir/build.ts";
import { countUses } from "../../ir/clauses.ts";
import type { Variable } from "../../ir/name.ts";
import { patternVariables } from "../../ir/pattern.ts";
import type { Binding, Block, Computation, Step } from "../../ir/term.ts";
import { mapComputation, mapLambda, mapValue, type Rewriter, rewriter, visitBlock } from "../../ir/traverse.ts";
import { basicKnowledge, isTotal } from "../analysis/totality.ts";
import { DEEPEST_INLINING, type Optimizer } from "../optimizer.ts";

interface Uses {
  count: number;
  /** How many of them call it. */
  calls: number;
  /** How many functions lie around its last use. Once its binder is passed, how many more than around that. */
  depth: number;
  /** How many blocks will lie around its last use, once the functions that are used once have moved. */
  readonly nesting: number;
}

/** A function that is used once moves there, unless that is too deep. */
export function isMovable(uses: Uses | undefined): uses is Uses {
  return uses?.count === 1 && uses.nesting <= DEEPEST_INLINING;
}

export type Census = Map<number, Uses>;

export function pruner(census: Census, optimizer: Optimizer): Rewriter {
  const knowledge = basicKnowledge(optimizer.environment);
  let depth = 0;
  let nesting = 0;
  const isUsed = (variable: Variable): boolean => census.has(variable.id);
  const isDroppable = (computation: Computation): boolean =>
    isTotal(computation, knowledge) || (computation.kind === "primitive" && computation.primitive === "read_cell");
  const close = (variable: Variable, around: number): void => {
    const uses = census.get(variable.id);
    if (uses) uses.depth -= around;
  };

  /** Prunes a function's body as deep as it will stand. */
  function atUse<T>(variable: Variable, work: () => T): T {
    const uses = census.get(variable.id);
    const own = nesting;
    if (isMovable(uses)) nesting = Math.max(own, uses.nesting);
    const result = work();
    nesting = own;
    return result;
  }

  function recursive(bindings: readonly Binding[], reversed: Step[]): void {
    for (const { members, cyclic } of recursiveGroups(bindings).reverse()) {
      if (!members.some(({ variable }) => isUsed(variable))) continue;
      const kept = members.map(({ variable, lambda }) => ({
        variable,
        lambda: atUse(variable, () => go.lambda(lambda)),
      }));
      for (const { variable } of kept) close(variable, depth);
      if (cyclic) reversed.push({ kind: "rec", bindings: kept });
      else for (const { variable, lambda } of kept) reversed.push(define(variable, lambda));
    }
  }

  const go: Rewriter = rewriter({
    value(value) {
      if (value.kind !== "variable") return mapValue(value, go);
      const uses = census.get(value.variable.id);
      if (!uses) census.set(value.variable.id, { count: 1, calls: 0, depth, nesting });
      else uses.count++;
      return value;
    },
    lambda(lambda) {
      depth++;
      const pruned = mapLambda(lambda, go);
      for (const parameter of lambda.parameters) close(parameter, depth);
      depth--;
      return pruned;
    },
    computation(old) {
      const computation = mapComputation(old, go);
      if (computation.kind === "apply" && computation.callee.kind === "variable") {
        const uses = census.get(computation.callee.variable.id);
        if (uses) uses.calls++;
      }
      return computation;
    },
    block(block): Block {
      nesting++;
      const result = go.computation(block.result, []);
      const reversed: Step[] = [];
      for (let index = block.steps.length - 1; index >= 0; index--) {
        const step = block.steps[index];
        if (step?.kind === "rec") recursive(step.bindings, reversed);
        else if (step?.kind === "unpack") {
          if (patternVariables(step.pattern).some(isUsed))
            reversed.push({ kind: "unpack", pattern: step.pattern, value: go.value(step.value) });
        } else if (step && (isUsed(step.variable) || !isDroppable(step.computation))) {
          close(step.variable, depth);
          const { variable, computation } = step;
          const lambda = boundLambda(step);
          if (lambda)
            reversed.push(
              define(
                variable,
                atUse(variable, () => go.lambda(lambda)),
              ),
            );
          else reversed.push(run(variable, go.computation(computation, [])));
        }
      }
      nesting--;
      return { steps: reversed.reverse(), result };
    },
  });
  return go;
}

interface RecursiveGroup {
  readonly members: readonly Binding[];
  readonly cyclic: boolean;
}

/** The smallest groups that must be defined together, each after those that it uses. */
export function recursiveGroups(bindings: readonly Binding[]): RecursiveGroup[] {
  if (bindings.length === 1)
    return [
      { members: bindings, cyclic: bindings.some(({ variable, lambda }) => countUses(variable, lambda.body) > 0) },
    ];
  const byId = new Map(bindings.map((binding) => [binding.variable.id, binding]));
  const mentions = new Map<Binding, Set<Binding>>();
  for (const binding of bindings) {
    const found = new Set<Binding>();
    visitBlock(binding.lambda.body, {
      value(value) {
        const other = value.kind === "variable" && byId.get(value.variable.id);
        if (other) found.add(other);
      },
    });
    mentions.set(binding, found);
  }
  return stronglyConnected(bindings, (binding) => mentions.get(binding) ?? []).map((members) => ({
    members,
    cyclic: members.length > 1 || members.some((member) => mentions.get(member)?.has(member)),
  }));
}
