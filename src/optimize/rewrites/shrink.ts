// let f = fun x -> x + 1 in let y = f 2 in y  ⟶  3
//
// One pass from the outside in that applies functions, selects cases and folds constants. A function with one use
// waits, untouched, until that use is reached, so that each piece of code is visited once.

import { nth } from "../../invariant.ts";
import { call, define, give, isAtom, neverReturns, run, use } from "../../ir/build.ts";
import type { Variable } from "../../ir/name.ts";
import type { Pattern } from "../../ir/pattern.ts";
import type { Binding, Block, Case, Computation, Definition, Lambda, Step, Value } from "../../ir/term.ts";
import { mapComputation, mapDefinition, mapValue, type Rewriter, rewriter, valueParts } from "../../ir/traverse.ts";
import { threshold } from "../../threshold.ts";
import { DEEPEST_INLINING, type Optimizer } from "../optimizer.ts";
import { type Census, isMovable, pruner } from "./dead-code.ts";
import { fold } from "./fold.ts";
import {
  branchingParameter,
  copyLocal,
  copyTopLevel,
  isTopLevelFunction,
  type LocalFunction,
  topLevelAtom,
} from "./inline.ts";
import { matchKnown, type Part } from "./known-case.ts";

/** A finished value, or a function that has not been visited. */
type Operand = Value | { readonly kind: "waiting"; readonly lambda: Lambda };

/** The functions of a longer cycle stay apart: moved into each other, they would be one deep nest. */
const LARGEST_CYCLE = threshold(16, 2);

/** Such data is not taken apart, so that a long literal stays one. */
function isWide(value: Value): boolean {
  const parts = valueParts(value);
  return parts.length > 16 || parts.some(isWide);
}

export function shrink(definition: Definition, optimizer: Optimizer): Definition {
  const census: Census = new Map();
  const pruned = mapDefinition(definition, pruner(census, optimizer));
  const replaced = new Map<number, Operand>();
  const data = new Map<number, Value>();
  const functions = new Map<number, LocalFunction>();
  const recursive = new Set<number>();
  let nesting = 0;

  const see = (value: Value): Value => (value.kind === "variable" && data.get(value.variable.id)) || value;

  function operand(value: Value): Operand {
    if (value.kind === "lambda") return { kind: "waiting", lambda: value };
    if (value.kind === "variable") return replaced.get(value.variable.id) ?? value;
    return (value.kind === "global" && topLevelAtom(value.name, optimizer)) || mapValue(value, go);
  }

  function finish(given: Operand): Value {
    return given.kind === "waiting" ? go.lambda(given.lambda) : given;
  }

  /** Gives an atom for a finished value, naming it and its parts so that later matches can see into it. */
  function name(value: Value, steps: Step[], variable?: Variable): Value {
    if (isAtom(value)) return value;
    const named = variable ?? optimizer.fresh();
    let kept = value;
    if (value.kind === "lambda") functions.set(named.id, { lambda: value });
    else if (!isWide(value)) {
      kept = mapValue(value, { value: (part) => name(part, steps), lambda: (lambda) => lambda });
      data.set(named.id, kept);
    }
    steps.push(define(named, kept));
    return use(named, value.at);
  }

  function bind(variable: Variable, given: Operand, steps: Step[]): void {
    const uses = census.get(variable.id);
    if (!uses) return;
    // Moving a function into another would allocate it more often, unless it is called there.
    if (given.kind === "waiting" && isMovable(uses) && (uses.calls === 1 || uses.depth === 0)) {
      replaced.set(variable.id, given);
      return;
    }
    // A function whose one use was to get this name can move in the next round.
    if (given.kind === "variable" && uses.count === 1 && functions.has(given.variable.id))
      optimizer.changed ||= census.get(given.variable.id)?.count === 1;
    const atom = name(finish(given), steps, variable);
    if (atom.kind !== "variable" || atom.variable !== variable) replaced.set(variable.id, atom);
  }

  /** Whether the pattern matches for certain; if so, its variables are bound. */
  function select(pattern: Pattern, value: Value, steps: Step[]): boolean {
    if (isWide(value) || matchKnown(pattern, value, see, []) !== "yes") return false;
    const parts: Part[] = [];
    matchKnown(pattern, name(value, steps), see, parts);
    for (const part of parts) {
      if ("variable" in part) bind(part.variable, part.value, steps);
      else steps.push({ kind: "unpack", pattern: part.pattern, value: part.value });
    }
    return true;
  }

  function isFunction(given: Operand): boolean {
    if (given.kind === "waiting" || given.kind === "lambda") return true;
    if (given.kind !== "variable") return isTopLevelFunction(given, optimizer);
    return functions.has(given.variable.id) || recursive.has(given.variable.id);
  }

  /** As in `k true @ k false`, where each of the two copies keeps one branch. */
  function picksBranch({ id }: Variable, local: LocalFunction, args: readonly Operand[]): boolean {
    return (census.get(id)?.count ?? 0) <= 2 && args[branchingParameter(local.lambda)]?.kind === "constant";
  }

  function inlined(callee: Operand, args: readonly Operand[]): Lambda | null {
    if (callee.kind === "waiting") return callee.lambda;
    if (nesting > DEEPEST_INLINING) return null;
    const local = callee.kind === "variable" && functions.get(callee.variable.id);
    const copy = local
      ? copyLocal(local, args.some(isFunction) || picksBranch(callee.variable, local, args), optimizer)
      : callee.kind === "global" && copyTopLevel(callee, args.some(isFunction), optimizer);
    return copy ? pruner(census, optimizer).lambda(copy) : null;
  }

  /** Gives what the computation is once nothing more reduces at its head, or the block that it reduces to. */
  function reduce(computation: Computation, steps: Step[]): Computation | Block {
    switch (computation.kind) {
      case "apply": {
        const callee = operand(computation.callee);
        const args = computation.args.map(operand);
        const lambda = inlined(callee, args);
        if (!lambda) return call(finish(callee), args.map(finish), computation.at, computation.handler);
        for (const [index, parameter] of lambda.parameters.entries()) bind(parameter, nth(args, index), steps);
        return lambda.body;
      }
      case "primitive": {
        const args = computation.args.map((arg) => go.value(arg));
        const folded = fold(computation.primitive, args, computation.at);
        return folded
          ? give(folded)
          : { kind: "primitive", at: computation.at, primitive: computation.primitive, args };
      }
      case "match": {
        const scrutinee = go.value(computation.scrutinee);
        const possible = computation.cases.filter(({ pattern }) => matchKnown(pattern, scrutinee, see, []) !== "no");
        const first = possible[0];
        if (first && select(first.pattern, scrutinee, steps)) return first.body;
        const cases: Case[] = [];
        for (const { pattern, body } of possible) cases.push({ pattern, body: go.block(body) });
        return { kind: "match", at: computation.at, scrutinee, cases };
      }
      case "return":
      case "perform":
      case "abort":
      case "handle":
      case "check":
      case "fail":
        return mapComputation(computation, go);
    }
  }

  function bindRecursive(bindings: readonly Binding[], steps: Step[]): void {
    const kept = bindings.filter(({ variable, lambda }) => {
      const uses = census.get(variable.id);
      const once = bindings.length <= LARGEST_CYCLE && isMovable(uses) && uses.calls === 1;
      if (once) replaced.set(variable.id, { kind: "waiting", lambda });
      else recursive.add(variable.id);
      return !once;
    });
    steps.push({
      kind: "rec",
      bindings: kept.map(({ variable, lambda }) => ({ variable, lambda: go.lambda(lambda) })),
    });
  }

  /** Inlined bodies are spliced in through a stack of their own, so that a chain of them is no depth. */
  function shrinkBlock(outer: Block): Block {
    nesting++;
    const steps: Step[] = [];
    const stack: { block: Block; index: number; target: Variable | null }[] = [
      { block: outer, index: 0, target: null },
    ];
    for (;;) {
      const top = nth(stack, stack.length - 1);
      const step = top.block.steps[top.index++];
      if (step?.kind === "rec") bindRecursive(step.bindings, steps);
      else if (step?.kind === "unpack") {
        const value = go.value(step.value);
        if (!select(step.pattern, value, steps)) steps.push({ kind: "unpack", pattern: step.pattern, value });
        else if (see(value).kind !== "variable" && value.kind !== "global") optimizer.changed = true;
      } else {
        if (!step) stack.pop();
        const target = step ? step.variable : top.target;
        const computation = step ? step.computation : top.block.result;
        if (target && computation.kind === "return") {
          bind(target, operand(computation.value), steps);
          continue;
        }
        const reduced = reduce(computation, steps);
        if ("steps" in reduced) {
          optimizer.changed = true;
          stack.push({ block: reduced, index: 0, target });
        } else if (!target || neverReturns(reduced)) {
          nesting--;
          return withoutLastName(steps, reduced);
        } else if (reduced.kind === "return") bind(target, reduced.value, steps);
        else steps.push(run(target, reduced));
      }
    }
  }

  const go: Rewriter = rewriter({ value: (value) => finish(operand(value)), block: shrinkBlock });
  if (pruned.kind === "functions") for (const { variable } of pruned.members) recursive.add(variable.id);
  return mapDefinition(pruned, go);
}

/** let x = c in x  ⟶  c, which restores tail calls. */
function withoutLastName(steps: Step[], result: Computation): Block {
  const last = steps.at(-1);
  const returned = result.kind === "return" && result.value.kind === "variable" ? result.value.variable : null;
  if (last?.kind !== "let" || last.variable.id !== returned?.id) return { steps, result };
  steps.pop();
  return { steps, result: last.computation };
}
