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
// `unwind.ts` adds clean-up to this, and `tasks.ts` tasks.

import { CompilerFault, nth } from "../invariant.ts";
import { type ControlPrimitive, isControl } from "../ir/control.ts";
import { SLEEP } from "../ir/module.ts";
import type { Name } from "../ir/name.ts";
import type { Block, Computation } from "../ir/term.ts";
import { illTyped, int } from "./arguments.ts";
import { clauseFor } from "./clauses.ts";
import { apply, discarder, takeContinuation } from "./continuations.ts";
import { evaluate, evaluateAll, extend, extendRecursively, type Globals, match } from "./evaluate.ts";
import { IMPLEMENTATIONS } from "./primitives.ts";
import { show } from "./show.ts";
import { type Binds, type Control, deeper, enter, give, type Link, type Machine, pop, push } from "./stack.ts";
import { giving, groupReturned, runTasks, sleep, taskReturned } from "./tasks.ts";
import { cleanUp, place, report, unwind } from "./unwind.ts";
import { type Datum, isList, RunError, type Scope } from "./values.ts";
import { performAtTop, type World } from "./world.ts";

export function run(body: Block, globals: Globals, world: World): Datum {
  return runFrom(() => enter(body, null), globals, world);
}

/** Calls a function for the host, outside every handler. */
export function runCall(callee: Datum, argument: Datum, globals: Globals, world: World): Datum {
  return runFrom((machine) => apply(machine, callee, [argument]), globals, world);
}

function runFrom(start: (machine: Machine) => Control, globals: Globals, world: World): Datum {
  const machine: Machine = { world, globals, binds: null, handlers: null, hasCancelled: false };
  let control = start(machine);
  for (;;) {
    world.host.onStep?.();
    try {
      if (control.kind === "block") control = step(machine, control.block, control.next, control.scope);
      else if (machine.binds) control = leaveBind(machine, machine.binds, control.value);
      else if (machine.handlers) control = leaveHandler(machine, machine.handlers, control.value);
      else return control.value;
    } catch (error) {
      if (!(error instanceof RunError) || !machine.handlers) throw error;
      machine.binds = {
        kind: "native",
        next: (inner) => unwind(inner, { kind: "error", error }, 0),
        outer: null,
        depth: 1,
      };
      control = give(null);
    }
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
    case "primitive": {
      const { primitive } = computation;
      const args = evaluateAll(computation.args, scope, globals);
      return isControl(primitive)
        ? runControl(machine, primitive, args)
        : give(IMPLEMENTATIONS[primitive](args, world));
    }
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
      push(machine, handler);
      return enter(computation.body, scope);
    }
    case "fail":
      throw new RunError(`no case matches at ${place(world, computation.at)}`);
  }
}

function runControl(machine: Machine, primitive: ControlPrimitive, args: readonly Datum[]): Control {
  switch (primitive) {
    case "protect":
      push(machine, { kind: "protect", cleanup: nth(args, 0) });
      return apply(machine, nth(args, 1), [null]);
    case "attempt":
      push(machine, { kind: "attempt", failed: nth(args, 1) });
      return apply(machine, nth(args, 0), [null]);
    case "tasks": {
      const items = nth(args, 3);
      return runTasks(machine, int(args[0]), args[1] === true, nth(args, 2), isList(items) ? items : illTyped());
    }
    case "discarder":
      return give(discarder(nth(args, 0)));
  }
}

function leaveBind(machine: Machine, bind: NonNullable<Binds>, value: Datum): Control {
  machine.binds = bind.outer;
  if (bind.kind === "native") return bind.next(machine, value);
  return enter(bind.block, extend(bind.scope, bind.variable, value), bind.next);
}

function leaveHandler(machine: Machine, link: Link, value: Datum): Control {
  const { handler } = link;
  pop(machine, link);
  switch (handler.kind) {
    case "handle":
      return enter(handler.handle.returned, extend(handler.scope, handler.handle.parameter, value));
    case "check":
      return report(machine.world, handler.at, show(value, machine.world.environment));
    case "protect":
      return cleanUp(machine, handler.cleanup, giving(value));
    case "group":
      return groupReturned(machine, handler.group);
    case "task":
      taskReturned(handler.task, value);
      return give(null);
    case "hide":
    case "cleaning":
    case "attempt":
    case "guardian":
      return give(value);
  }
}

function perform(machine: Machine, operation: Name, argument: Datum): Control {
  const { world, handlers } = machine;
  for (let link = handlers; link; link = link.visible) {
    const { handler } = link;
    const clause = handler.kind === "handle" ? clauseFor(handler.handle, operation, world.environment) : undefined;
    if (handler.kind === "check") return unwind(machine, { kind: "operation", operation, argument }, 0);
    if (handler.kind !== "handle" || !clause) continue;
    const { parameter, resume, body } = clause;
    if (resume === "never") return unwind(machine, { kind: "operation", operation, argument }, 0);
    const scope = extend(handler.scope, parameter, argument);
    if (resume !== "tail") return enter(body, extend(scope, resume, takeContinuation(machine, link)));
    push(machine, { kind: "hide", count: (handlers?.height ?? 0) - link.height + 1 }, link.outer);
    return enter(body, scope);
  }
  if (operation.key === SLEEP.key) return sleep(machine, Number(int(argument)));
  return give(performAtTop(operation, argument, world));
}
