// Calling functions, and the continuations that clauses take.
import { CompilerFault, nth } from "../invariant.ts";
import { extend } from "./evaluate.ts";
import {
  type Continuation,
  type Control,
  capture,
  enter,
  give,
  type Handler,
  type Layers,
  type Link,
  type Machine,
  type Native,
  pop,
  push,
  reinstall,
} from "./stack.ts";
import { unwind } from "./unwind.ts";
import { type Datum, isKind, RunError } from "./values.ts";

/** A continuation in which clean-ups wait. */
export interface Held {
  readonly layers: Layers;
  /** It has been neither resumed nor discarded. */
  isArmed: boolean;
}

export function apply(machine: Machine, callee: Datum, args: readonly Datum[]): Control {
  if (isKind(callee, "continuation")) return callee.call(machine, nth(args, 0));
  if (!isKind(callee, "closure") || callee.lambda.parameters.length !== args.length) {
    throw new CompilerFault("a call does not fit its callee");
  }
  const { parameters, body } = callee.lambda;
  let { scope } = callee;
  for (let index = 0; index < args.length; index++) scope = extend(scope, nth(parameters, index), nth(args, index));
  return enter(body, scope);
}

function cleans(handler: Handler): boolean {
  const { kind } = handler;
  return kind === "protect" || kind === "cleaning" || kind === "group" || (kind === "guardian" && handler.held.isArmed);
}

export function holdsTasks({ layers }: Held): boolean {
  return layers.some(({ handler }) => handler.kind === "group");
}

function disarm(machine: Machine, held: Held): void {
  if (!held.isArmed && holdsTasks(held))
    throw new RunError("a continuation that holds running tasks was resumed twice");
  held.isArmed = false;
  // A call in last place leaves nothing behind.
  const { binds, handlers } = machine;
  if (!binds && handlers?.handler.kind === "guardian" && !handlers.handler.held.isArmed) pop(machine, handlers);
}

/** Takes everything up to the handler, and leaves the machine ready for its clause. */
export function takeContinuation(machine: Machine, link: Link): Continuation {
  const layers = capture(machine, link);
  const held = layers.some(({ handler }) => cleans(handler)) ? { layers, isArmed: true } : null;
  const call: Native = (caller, value) => {
    if (held) disarm(caller, held);
    reinstall(caller, layers);
    return give(value);
  };
  if (!held) return { kind: "continuation", call };
  push(machine, { kind: "guardian", held });
  return { kind: "continuation", call, held };
}

/**
 * Unwinds the continuation where it would be resumed, and then calls `finish` in place of its result. The unwinding
 * ends at the continuation's own handler, since that may capture a clean-up and resume it elsewhere.
 */
export function drop(machine: Machine, held: Held, finish: Native): Control {
  disarm(machine, held);
  const { handler, binds } = nth(held.layers, 0);
  if (handler.kind !== "handle") throw new CompilerFault("a continuation does not start with its handler");
  const drops = [...(handler.drops ?? []), finish];
  reinstall(machine, held.layers.with(0, { handler: { ...handler, drops }, binds }));
  return unwind(machine, { kind: "drop", finish }, 0);
}

export function discarder(k: Datum): Continuation {
  const held = isKind(k, "continuation") ? k.held : undefined;
  const call: Native = (machine, thunk) => {
    const finish: Native = (inner) => apply(inner, thunk, [null]);
    return held ? drop(machine, held, finish) : finish(machine, null);
  };
  return { kind: "continuation", call };
}
