// The stack machine under generated code. A computation gives its plain value, or null while a signal is pending.
// Each function that a signal passes saves what it has left to do as a frame, until a driver takes the signal and
// goes on with those frames from the heap. "Too deep" is one such signal; handlers.ts has the others.
import type { Shortcut, Trail } from "./evidence.ts";
import type { Extent } from "./extents.ts";
import type { Clause, Operation } from "./handlers.ts";

/** An Eff function of one argument. Fuel is the stack that it may still use, in words. */
export type Code = (value: unknown, fuel: number) => unknown;
export type Resumption = (value: unknown, frame: Frame, fuel: number) => unknown;

/** The rest of one function: where to go on, and its live variables. Never changed once a driver has it. */
export interface Frame {
  readonly code: Resumption;
  next: Frame | null;
  /** Negative where the frame catches aborts. */
  readonly at: number;
  readonly a: unknown;
  readonly b: unknown;
  readonly c: unknown;
  readonly d: unknown;
}

/** One installed handler. Scopes form a chain from the innermost to a root, which has no parent. */
export interface Scope {
  parent: Scope | null;
  /** The frames between it and its parent, once they have left the native stack. */
  next: Frame | null;
  /** The outermost scope of the driver that will pop it. */
  owner: Scope | null;
  returned: Code;
  clauses: Clauses | null;
  /** How many more handlers a search must skip after this scope: -1 for a handler, which is itself one of them. */
  readonly hides: number;
  /** Told of each copy that a resumption makes, if the handler has a state of its own. */
  copied: ((copy: Scope) => void) | null;
  shortcuts: Map<Operation, Shortcut> | null;
  /** Operations with the same stamp have evidence for it. No two scopes share one, except 0, which no operation has. */
  stamp: number;
}

/** A list, or a function for a handler that does not know its operations in advance. */
export type Clauses = Clause | ((operation: Operation) => Clause | null);

/**
 * Says what a driver does about it: gives the value to go on with and leaves the frames in `state.rest`,
 * or leaves undefined there, and the driver returns the value.
 */
type Signal = (outer: Scope, frames: Frame | null, fuel: number) => unknown;

interface State {
  scope: Scope | null;
  /** "Too deep" is `true`, so that code which can signal nothing else is bundled without the drivers. */
  signal: Signal | true | null;
  /** The first of the frames that are being saved. */
  next: Frame | null;
  /** Where the next frame goes. Null when the signal wants no frames. */
  last: { next: Frame | null } | null;
  /** The outermost scope that the signal has passed. */
  sealed: Scope | null;
  rest: Frame | null | undefined;
  /** What a call from JavaScript starts with. */
  fuel: number;
  /** Frames saved since the stack was last measured. */
  saves: number;
  /** Set while there is buffered output. */
  flush: (() => void) | null;
  /** The innermost scope that acts when it is left. Absent in programs without clean-up, tasks or promises. */
  extent?: Extent | undefined;
  /** Set once an extent has been opened: turns an exception into an abort, if a clean-up may wait for it. */
  failed?: (outer: Scope, error: unknown) => boolean;
  /** Set with it: whether cancellation must wait for this extent, or for one around it in its fiber. */
  isShielded?: (extent: Extent | undefined) => boolean;
  /** Set once a program can catch the host's exceptions: turns one into an abort. */
  thrown?: (error: unknown) => unknown;
  /** Set once a handler written in Eff has been installed, or a `protect`. */
  evidence?: { forget(): void; skip(scope: Scope, operation: Operation, passed: number, trail?: Trail): Trail };
}

export const state: State = {
  scope: null,
  signal: null,
  next: null,
  last: null,
  sealed: null,
  rest: null,
  // Less than half of the stack of a Worker or of JavaScriptCore, which is half of Node's, even if no frame is optimised.
  fuel: 28_000,
  saves: 0,
  flush: null,
};

const MAX_FRAMES = 4e6;

export function identity(value: unknown): unknown {
  return value;
}

export function fail(message: string): never {
  throw new Error(message);
}

export function makeScope(parent: Scope | null, returned: Code, clauses: Clauses | null, hides: number): Scope {
  return { parent, next: null, owner: null, returned, clauses, hides, copied: null, shortcuts: null, stamp: 0 };
}

/** Tells a signal from a null that is a value. */
export function stopped(): boolean {
  return state.signal !== null;
}

export function suspend(signal: Signal | true): void {
  state.signal = signal;
  state.last = state;
  state.sealed = null;
}

export function save(code: Resumption, at: number, a?: unknown, b?: unknown, c?: unknown, d?: unknown): null {
  if (state.last) {
    const frame = { code, next: null, at, a, b, c, d };
    state.last.next = frame;
    state.last = frame;
    state.saves++;
  }
  return null;
}

/** Gives a computation's value to `next`, now or when it is resumed. */
export function bind(value: unknown, fuel: number, next: Code): unknown {
  return value === null && state.signal ? save(callSaved, 0, next) : next(value, fuel);
}

function callSaved(value: unknown, frame: Frame, fuel: number): unknown {
  return (frame.a as Code)(value, fuel);
}

/** Makes the call once the native stack has moved to the heap. */
export function defer(code: (...args: never[]) => unknown, args: readonly unknown[]): null {
  suspend(true);
  return save((_value, _frame, fuel) => code(...([...args, fuel] as never[])), 0);
}

/** Lets a suspension pass a driver, whose scopes go with it. */
export function pass(outer: Scope): null {
  state.last = outer;
  state.sealed = outer;
  state.rest = undefined;
  return null;
}

function tooDeep(outer: Scope, frames: Frame | null): unknown {
  if (state.last) state.last.next = frames;
  if (outer.parent) return pass(outer);
  state.signal = null;
  state.rest = state.next;
  state.next = null;
  if (state.saves > MAX_FRAMES / 4) measure(state.rest);
  return undefined;
}

/** Frames are shared and dropped without notice, so they are counted now and then instead of all the time. */
export function measure(frames: Frame | null): void {
  let depth = 0;
  for (let scope = state.scope, frame = frames; scope; frame = scope.next, scope = scope.parent) {
    for (depth++; frame; frame = frame.next) depth++;
  }
  state.saves = 0;
  checkDepth(depth);
}

export function checkDepth(frames: number): void {
  if (frames > MAX_FRAMES) fail("stack overflow: the recursion is too deep");
}

/** Goes on from a computation's outcome until the scope `outer` has been left. */
export function drive(outer: Scope, outcome: unknown, fuel: number, start: Frame | null = null): unknown {
  let value = outcome;
  for (let frames: Frame | null | undefined = start; frames !== undefined; ) {
    try {
      if (value === null && state.signal) {
        value = state.signal === true ? tooDeep(outer, frames) : state.signal(outer, frames, fuel);
        frames = state.rest;
      } else if (frames) {
        const frame: Frame = frames;
        frames = frame.next;
        value = frame.code(value, frame, fuel);
      } else {
        const scope = state.scope as Scope;
        state.scope = scope.parent;
        frames = scope === outer ? undefined : scope.next;
        value = scope.returned(value, fuel);
      }
    } catch (error) {
      if (!state.failed?.(outer, error)) throw error;
      value = frames = null;
    }
  }
  return value;
}

/**
 * Runs a computation to its end, outside every handler. Pass it no function literal: Terser, having inlined both,
 * can give the literal's free variables the short names of the locals here.
 */
export function runWith<Given>(
  start: (given: Given, fuel: number) => unknown,
  given: Given,
  first?: Extent,
  root: Scope = makeScope(null, identity, null, 0),
): unknown {
  const { scope, fuel, extent } = state;
  state.scope = root;
  state.extent = first;
  try {
    const value = start(given, fuel);
    return state.signal ? drive(root, value, fuel) : value;
  } finally {
    state.scope = scope;
    state.extent = extent;
    state.fuel = fuel;
    state.signal = null;
    state.evidence?.forget();
    state.flush?.();
  }
}

function begin(start: (fuel: number) => unknown, fuel: number): unknown {
  return start(fuel);
}

export function run(start: (fuel: number) => unknown): unknown {
  return runWith(begin, start);
}
