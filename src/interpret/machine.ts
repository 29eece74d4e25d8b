// The free-monad semantics. A computation is `return v` or `op(v, k)`, and
//
//   let x = return v in c        = c[v/x]
//   let x = op(v, k) in c        = op(v, fun y -> let x = k y in c)
//   handle return v with h       = h.value v
//   handle op(v, k) with h       = h.op v (fun y -> handle k y with h)      when h has a clause for op
//                                = op(v, fun y -> handle k y with h)        otherwise
//
// The binds and handlers that an operation passes are kept as lists instead of being wrapped around `k` one by one,
// and each step is a turn of one loop, so the depth of a program's recursion is never the depth of ours.

import type { Span } from "../diagnostics/span.ts";
import { CompilerFault, nth, present } from "../invariant.ts";
import { qualifiedName } from "../ir/module.ts";
import type { Name } from "../ir/name.ts";
import type { Block, Computation } from "../ir/term.ts";
import { evaluate, evaluateAll, extend, extendRecursively, type Globals, match } from "./evaluate.ts";
import { IMPLEMENTATIONS } from "./primitives.ts";
import { show, showCall } from "./show.ts";
import { type Binds, type Continuation, deeper, type Handlers, install } from "./stack.ts";
import { type Datum, isKind, RunError, type Scope } from "./values.ts";
import { fromBytes, performAtTop, toBytes, type World } from "./world.ts";

interface Machine {
  readonly world: World;
  readonly globals: Globals;
  binds: Binds;
  handlers: Handlers;
}

/** What to do next: go on with a block from its step `next`, or give a value to whatever waits for one. */
type Control =
  | { readonly kind: "block"; readonly block: Block; readonly next: number; readonly scope: Scope }
  | { readonly kind: "value"; readonly value: Datum };

function enter(block: Block, scope: Scope, next = 0): Control {
  return { kind: "block", block, next, scope };
}

function give(value: Datum): Control {
  return { kind: "value", value };
}

export function run(body: Block, globals: Globals, world: World): Datum {
  const machine: Machine = { world, globals, binds: null, handlers: null };
  let control = enter(body, null);
  for (;;) {
    if (control.kind === "block") control = step(machine, control.block, control.next, control.scope);
    else if (machine.binds) control = leaveBind(machine, machine.binds, control.value);
    else if (machine.handlers) control = leaveHandler(machine, machine.handlers, control.value);
    else return control.value;
  }
}

function step(machine: Machine, block: Block, index: number, scope: Scope): Control {
  if (index === block.steps.length) return compute(machine, block.result, scope);
  const current = nth(block.steps, index);
  const next = index + 1;
  switch (current.kind) {
    case "let": {
      const { binds: outer, handlers } = machine;
      machine.binds = {
        kind: "let",
        variable: current.variable,
        block,
        next,
        scope,
        outer,
        depth: deeper(outer, handlers),
      };
      return compute(machine, current.computation, scope);
    }
    case "unpack": {
      const inner = match(current.pattern, evaluate(current.value, scope, machine.globals), scope);
      if (inner === false) throw new CompilerFault("an irrefutable pattern did not match");
      return enter(block, inner, next);
    }
    case "rec":
      return enter(block, extendRecursively(scope, current.bindings), next);
  }
}

function compute(machine: Machine, computation: Computation, scope: Scope): Control {
  const { globals, world } = machine;
  switch (computation.kind) {
    case "return":
      return give(evaluate(computation.value, scope, globals));
    case "primitive":
      return give(IMPLEMENTATIONS[computation.primitive](evaluateAll(computation.args, scope, globals), world));
    case "apply":
      return apply(
        machine,
        evaluate(computation.callee, scope, globals),
        evaluateAll(computation.args, scope, globals),
      );
    case "match": {
      const value = evaluate(computation.scrutinee, scope, globals);
      for (const { pattern, body } of computation.cases) {
        const inner = match(pattern, value, scope);
        if (inner !== false) return enter(body, inner);
      }
      throw new CompilerFault("a match has no last resort");
    }
    case "perform":
    case "abort":
      return perform(machine, computation.operation, evaluate(computation.argument, scope, globals));
    case "handle":
    case "check": {
      const handler =
        computation.kind === "check" ? computation : ({ kind: "handle", handle: computation, scope } as const);
      machine.handlers = install(handler, machine.binds, machine.handlers);
      machine.binds = null;
      return enter(computation.body, scope);
    }
    case "fail":
      throw new RunError(`no case matches at ${place(world, computation.at)}`);
  }
}

function apply(machine: Machine, callee: Datum, args: readonly Datum[]): Control {
  if (isKind(callee, "continuation")) return resume(machine, callee, nth(args, 0));
  if (!isKind(callee, "closure") || callee.lambda.parameters.length !== args.length) {
    throw new CompilerFault("a call does not fit its callee");
  }
  const { parameters, body } = callee.lambda;
  let { scope } = callee;
  for (let index = 0; index < args.length; index++) scope = extend(scope, nth(parameters, index), nth(args, index));
  return enter(body, scope);
}

function resume(machine: Machine, { layers }: Continuation, value: Datum): Control {
  for (const { handler, binds } of layers) {
    machine.handlers = install(handler, machine.binds, machine.handlers);
    machine.binds = binds;
  }
  return give(value);
}

function leaveBind(machine: Machine, bind: NonNullable<Binds>, value: Datum): Control {
  machine.binds = bind.outer;
  if (bind.kind === "resume") return resume(machine, bind.continuation, value);
  return enter(bind.block, extend(bind.scope, bind.variable, value), bind.next);
}

function leaveHandler(machine: Machine, { handler, binds, outer }: NonNullable<Handlers>, value: Datum): Control {
  machine.binds = binds;
  machine.handlers = outer;
  if (handler.kind === "check") return report(machine.world, handler.at, show(value, machine.world.environment));
  return enter(handler.handle.returned, extend(handler.scope, handler.handle.parameter, value));
}

function perform(machine: Machine, operation: Name, argument: Datum): Control {
  const { world } = machine;
  const layers: Continuation["layers"][number][] = [];
  let inside = machine.binds;
  for (let link = machine.handlers; link; inside = link.binds, link = link.outer) {
    const { handler, binds, outer } = link;
    layers.push({ handler, binds: inside });
    const clause =
      handler.kind === "handle" ? handler.handle.clauses.find((own) => own.operation.key === operation.key) : undefined;
    if (handler.kind === "handle" && !clause) continue;

    machine.binds = binds;
    machine.handlers = outer;
    if (handler.kind === "check")
      return report(world, handler.at, `effect ${showCall(qualifiedName(operation), argument, world.environment)}`);
    const { parameter, resume: how, body } = present(clause, "clause");
    const continuation: Continuation = { kind: "continuation", layers: layers.reverse() };
    const scope = extend(handler.scope, parameter, argument);
    if (how === "tail") machine.binds = { kind: "resume", continuation, outer: binds, depth: deeper(binds, outer) };
    return enter(body, typeof how === "string" ? scope : extend(scope, how, continuation));
  }
  return give(performAtTop(operation, argument, world));
}

function place({ environment }: World, at: Span): string {
  const { file, line, column } = environment.locate(at);
  return `${file}:${line}:${column}`;
}

function report(world: World, at: Span, outcome: string): Control {
  world.host.report(toBytes(`${fromBytes(new TextEncoder().encode(place(world, at)))}: check: ${outcome}\n`));
  return give(null);
}
