// Leaving code for good: the stack is popped towards a goal, and each clean-up on the way runs where it stands.
import type { Span } from "../diagnostics/span.ts";
import { qualifiedName } from "../ir/module.ts";
import type { Name } from "../ir/name.ts";
import { clauseFor } from "./clauses.ts";
import { apply, drop, holdsTasks } from "./continuations.ts";
import { extend } from "./evaluate.ts";
import { showCall } from "./show.ts";
import { andThen, type Control, enter, give, type Handler, type Machine, type Native, pop, push } from "./stack.ts";
import { close, endTask } from "./tasks.ts";
import { type Datum, HostError, type RunError } from "./values.ts";
import { fromBytes, performAtTop, toBytes, type World } from "./world.ts";

export type Goal =
  | { readonly kind: "operation"; readonly operation: Name; readonly argument: Datum }
  | { readonly kind: "error"; readonly error: RunError }
  /** The bottom of the nearest task. */
  | { readonly kind: "cancel" }
  | { readonly kind: "drop"; readonly finish: Native };

export function place({ environment }: World, at: Span): string {
  const { file, line, column } = environment.locate(at);
  return `${file}:${line}:${column}`;
}

function encode(text: string): string {
  return fromBytes(new TextEncoder().encode(text));
}

export function report(world: World, at: Span, outcome: string): Control {
  world.host.report(toBytes(`${encode(place(world, at))}: check: ${outcome}\n`));
  return give(null);
}

export function cleanUp(machine: Machine, cleanup: Datum, next: Native): Control {
  andThen(machine, next);
  push(machine, { kind: "cleaning" });
  return apply(machine, cleanup, [null]);
}

/** Null if the handler, which has just been popped, does not take the goal. */
function take(machine: Machine, handler: Handler, goal: Goal): Control | null {
  const { world } = machine;
  if (handler.kind === "attempt" && goal.kind === "error" && goal.error instanceof HostError) {
    const rethrow: Datum = { kind: "continuation", call: (inner) => unwind(inner, goal, 0) };
    return apply(machine, handler.failed, [{ kind: "tuple", items: [encode(goal.error.message), rethrow] }]);
  }
  if (handler.kind === "handle" && goal.kind === "drop" && handler.drops?.includes(goal.finish))
    return goal.finish(machine, null);
  if (goal.kind !== "operation") return null;
  const { operation, argument } = goal;
  if (handler.kind === "check")
    return report(world, handler.at, `effect ${showCall(qualifiedName(operation), argument, world.environment)}`);
  if (handler.kind !== "handle") return null;
  const clause = clauseFor(handler.handle, operation, world.environment);
  return clause?.resume === "never" ? enter(clause.body, extend(handler.scope, clause.parameter, argument)) : null;
}

/** `skipped` handlers are passed unseen, because the goal comes from a clause that is outside them. */
export function unwind(machine: Machine, goal: Goal, skipped: number): Control {
  let hidden = skipped;
  const onward: Native = (inner) => unwind(inner, goal, hidden);
  for (let link = machine.handlers; link; link = machine.handlers) {
    const { handler } = link;
    const isSeen = hidden === 0;
    hidden = isSeen ? (handler.kind === "hide" ? handler.count : 0) : hidden - 1;
    pop(machine, link);
    switch (handler.kind) {
      case "handle":
      case "check":
      case "attempt": {
        const taken = isSeen && take(machine, handler, goal);
        if (taken) return taken;
        break;
      }
      case "protect":
        return cleanUp(machine, handler.cleanup, onward);
      case "guardian": {
        const { held } = handler;
        // Dropping is not resuming: another branch of a clause that is itself resumed twice drops it again.
        if (held.isArmed) return drop(machine, holdsTasks(held) ? held : { ...held }, onward);
        break;
      }
      case "group":
        if (handler.group.live > 0) return close(machine, handler.group, onward);
        break;
      case "task":
        endTask(handler.task);
        if (goal.kind === "cancel") return give(null);
        break;
      case "hide":
      case "cleaning":
        break;
      default:
        handler satisfies never;
    }
  }
  machine.binds = null;
  if (goal.kind === "error") throw goal.error;
  return give(goal.kind === "operation" ? performAtTop(goal.operation, goal.argument, machine.world) : null);
}
