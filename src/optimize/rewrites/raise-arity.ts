// let rec f x = if … then f y else fun s -> s in f 1 0  ⟶  let rec f x s = if … then f y s else s in f 1 0
//
// When whatever a class of functions gives is applied at once, the functions take those arguments themselves.
// This is what turns the `fun s -> ...` of a state handler into a loop's argument.

import { call, calleeId, define, isAtom, neverReturns, run, use } from "../../ir/build.ts";
import type { Variable } from "../../ir/name.ts";
import type { Block, Computation, Definition, Lambda, Step, Value } from "../../ir/term.ts";
import { mapComputation, mapDefinition, mapLambda, mapStep, rewriter, visitDefinition } from "../../ir/traverse.ts";
import { appliedAtOnce } from "../analysis/applied-at-once.ts";
import { analyseFlow, type Flow, type FlowClass } from "../analysis/flow.ts";
import type { Optimizer } from "../optimizer.ts";

function visitTails(computation: Computation, visit: (tail: Computation) => void): void {
  if (computation.kind !== "match") visit(computation);
  else for (const { body } of computation.cases) visitTails(body.result, visit);
}

/** The largest set of closed classes whose every call is applied at once, or ends a function of the set. */
function raisedClasses(
  definition: Definition,
  flow: Flow,
  applied: ReadonlyMap<Computation, Variable>,
): Set<FlowClass> {
  const raised = new Set<FlowClass>();
  const placed = new Set<Computation>();
  const tailCalled = new Map<FlowClass, FlowClass[]>();
  const spoiled = new Set<FlowClass>();
  for (const computation of applied.keys()) visitTails(computation, (tail) => placed.add(tail));
  visitDefinition(definition, {
    value(value) {
      if (value.kind !== "lambda") return;
      const own = flow.of(value);
      if (own.open || !flow.resultOf(own)?.signature) spoiled.add(own);
      else raised.add(own);
      const callees = tailCalled.get(own) ?? [];
      tailCalled.set(own, callees);
      visitTails(value.body.result, (tail) => {
        placed.add(tail);
        if (tail.kind === "apply") callees.push(flow.of(tail.callee));
      });
    },
    computation(computation) {
      if (computation.kind === "apply" && !placed.has(computation)) spoiled.add(flow.of(computation.callee));
    },
  });
  const spread = (): void => {
    for (const each of spoiled) {
      raised.delete(each);
      for (const callee of tailCalled.get(each) ?? []) spoiled.add(callee);
    }
  };
  spread();
  // One layer at a time: the functions that are about to get new calls must keep their own arity for now.
  for (const each of raised) spoiled.add(flow.resultOf(each) ?? each);
  for (const [{ kind, at }, variable] of applied) if (kind === "match") spoiled.add(flow.of(use(variable, at)));
  spread();
  return raised;
}

export function raiseArity(definition: Definition, optimizer: Optimizer): Definition {
  const { fresh } = optimizer;
  const applied = appliedAtOnce(definition, optimizer.environment);
  if (applied.size === 0) return definition;
  const flow = analyseFlow(definition);
  const raised = raisedClasses(definition, flow, applied);
  const moves = (computation: Computation): boolean =>
    applied.has(computation) &&
    (computation.kind === "match" || (computation.kind === "apply" && raised.has(flow.of(computation.callee))));
  /** Computations on their way down to the call of their result, by the id of that result. */
  const moved = new Map<number, Computation>();

  /** `computation`, with its result applied to `args`. */
  function push(computation: Computation, args: readonly Value[], handler: boolean, before: Step[]): Computation {
    const { at } = computation;
    if (computation.kind === "match") {
      const cases = computation.cases.map(({ pattern, body }) => ({ pattern, body: pushBlock(body, args, handler) }));
      return { ...computation, scrutinee: go.value(computation.scrutinee), cases };
    }
    const isRaised = computation.kind === "apply" && raised.has(flow.of(computation.callee));
    const rewritten = go.computation(computation, before);
    if (isRaised && rewritten.kind === "apply") return { ...rewritten, args: [...rewritten.args, ...args] };
    if (neverReturns(rewritten)) return rewritten;
    const result = fresh();
    before.push(run(result, rewritten));
    return call(use(result, at), args, at, handler);
  }

  function pushBlock(block: Block, args: readonly Value[], handler: boolean): Block {
    const steps = rewriteSteps(block);
    return { steps, result: push(block.result, args, handler, steps) };
  }

  function rewriteSteps(block: Block): Step[] {
    const steps: Step[] = [];
    for (const step of block.steps) {
      if (step.kind === "let" && moves(step.computation)) moved.set(step.variable.id, step.computation);
      else {
        const mapped = mapStep(step, go, steps);
        steps.push(mapped);
      }
    }
    return steps;
  }

  const go = rewriter({
    block(block) {
      const steps = rewriteSteps(block);
      return { steps, result: go.computation(block.result, steps) };
    },
    lambda(lambda): Lambda {
      const own = flow.of(lambda);
      const signature = raised.has(own) && flow.resultOf(own)?.signature;
      if (!signature) return mapLambda(lambda, go);
      const added = signature.parameters.map(() => fresh("s"));
      const args = added.map((parameter) => use(parameter, lambda.at));
      return {
        ...lambda,
        parameters: [...lambda.parameters, ...added],
        body: pushBlock(lambda.body, args, signature.handler),
      };
    },
    computation(computation, before) {
      const origin = moved.get(calleeId(computation));
      if (!origin || computation.kind !== "apply") return mapComputation(computation, go);
      optimizer.changed = true;
      const args = computation.args.map((arg) => {
        if (isAtom(arg)) return arg;
        const named = fresh();
        before.push(define(named, go.value(arg)));
        return use(named, arg.at);
      });
      return push(origin, args, computation.handler, before);
    },
  });
  return mapDefinition(definition, go);
}
