// The rest of a computation, kept on the heap and never changed.
import type { Span } from "../diagnostics/span.ts";
import type { Variable } from "../ir/name.ts";
import type { Block, Handle } from "../ir/term.ts";
import type { Held } from "./continuations.ts";
import type { Globals } from "./evaluate.ts";
import type { Group, Task } from "./tasks.ts";
import { type Datum, RunError, type Scope } from "./values.ts";
import type { World } from "./world.ts";

export interface Machine {
  readonly world: World;
  readonly globals: Globals;
  binds: Binds;
  handlers: Handlers;
  /** Until a task has been cancelled, nothing need look for one. */
  hasCancelled: boolean;
}

/** What to do next: go on with a block from its step `next`, or give a value to whatever waits for one. */
export type Control =
  | { readonly kind: "block"; readonly block: Block; readonly next: number; readonly scope: Scope }
  | { readonly kind: "value"; readonly value: Datum };

/** A function that the machine itself provides. */
export type Native = (machine: Machine, value: Datum) => Control;

/** The binds that wait for a value, innermost first, as far as the nearest handler. */
export type Binds = (Bind & { readonly outer: Binds; readonly depth: number }) | null;

type Bind =
  /** `let variable = [] in`, followed by the block from its step `next`. */
  | {
      readonly kind: "let";
      readonly variable: Variable;
      readonly block: Block;
      readonly next: number;
      readonly scope: Scope;
    }
  | { readonly kind: "native"; readonly next: Native };

/** What stands between one list of binds and the next. Only the first two take operations; `check` takes them all. */
export type Handler =
  /** `drops` has what to do in place of its result, for each unwinding that is to end at it. */
  | { readonly kind: "handle"; readonly handle: Handle; readonly scope: Scope; readonly drops?: readonly Native[] }
  | { readonly kind: "check"; readonly at: Span }
  /** Under a clause that resumes last, which runs on top of the code that asked but cannot see so many handlers. */
  | { readonly kind: "hide"; readonly count: number }
  | { readonly kind: "protect"; readonly cleanup: Datum }
  /** Under a clean-up that is running. */
  | { readonly kind: "cleaning" }
  | { readonly kind: "attempt"; readonly failed: Datum }
  /** Under a clause whose continuation holds clean-ups. */
  | { readonly kind: "guardian"; readonly held: Held }
  | { readonly kind: "group"; readonly group: Group }
  | { readonly kind: "task"; readonly task: Task };

/** The handlers in force, innermost first, each with the binds that wait for its result. */
export type Handlers = {
  readonly handler: Handler;
  readonly binds: Binds;
  readonly outer: Handlers;
  /** The next that an operation tries. */
  readonly visible: Handlers;
  /** How many handlers there are. */
  readonly height: number;
  readonly depth: number;
} | null;

export type Link = NonNullable<Handlers>;

/** Part of a stack: outermost first, each handler and the binds just inside it. */
export type Layers = readonly { readonly handler: Handler; readonly binds: Binds }[];

/** The `k` of `op(v, k)`, or another function of the machine's. */
export interface Continuation {
  readonly kind: "continuation";
  readonly call: Native;
  readonly held?: Held;
}

/** Twenty times what the language promises, and well short of filling Node's heap. */
const MAX_DEPTH = 2_000_000;

/** The depth of one more bind or handler. */
export function deeper(binds: Binds, handlers: Handlers): number {
  const depth = (binds?.depth ?? 0) + 1;
  if (depth + (handlers?.depth ?? 0) > MAX_DEPTH) throw new RunError("stack overflow: the recursion is too deep");
  return depth;
}

export function enter(block: Block, scope: Scope, next = 0): Control {
  return { kind: "block", block, next, scope };
}

export function give(value: Datum): Control {
  return { kind: "value", value };
}

/** Has `next` wait for the value of what runs now. */
export function andThen(machine: Machine, next: Native): void {
  const { binds: outer, handlers } = machine;
  machine.binds = { kind: "native", next, outer, depth: deeper(outer, handlers) };
}

function past(handler: Handler, outer: Handlers): Handlers {
  let link = outer;
  for (let left = handler.kind === "hide" ? handler.count : 0; left > 0 && link; left--) link = link.outer;
  return link;
}

export function push(machine: Machine, handler: Handler, next: Handlers = past(handler, machine.handlers)): void {
  const { binds, handlers: outer } = machine;
  const visible = !next || next.handler.kind === "handle" || next.handler.kind === "check" ? next : next.visible;
  const depth = deeper(binds, outer) + (outer?.depth ?? 0);
  machine.handlers = { handler, binds, outer, visible, height: (outer?.height ?? 0) + 1, depth };
  machine.binds = null;
}

/** Drops everything up to and including this handler. */
export function pop(machine: Machine, { binds, outer }: Link): void {
  machine.binds = binds;
  machine.handlers = outer;
}

/** As `pop`, but gives what it took. */
export function capture(machine: Machine, last: Link): Layers {
  const layers: Layers[number][] = [];
  let { binds } = machine;
  for (let link = machine.handlers; link && link !== last.outer; binds = link.binds, link = link.outer)
    layers.push({ handler: link.handler, binds });
  pop(machine, last);
  return layers.reverse();
}

export function reinstall(machine: Machine, layers: Layers): void {
  for (const { handler, binds } of layers) {
    push(machine, handler);
    machine.binds = binds;
  }
}
