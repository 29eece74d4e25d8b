// A fiber is what waits: a task, or a whole call under `provideAsync`. Parking one moves its frames to the heap, as a
// capture does, but it is woken only once, so nothing is copied. It is itself the outermost of its extents.
import type { Extent, Role } from "./extents.ts";
import { OVERHEAD } from "./handlers.ts";
import { bind, type Code, drive, type Frame, pass, type Scope, state, suspend } from "./machine.ts";
import type { Alarm, Clock, Timer } from "./timers.ts";

/** A call of tasks, or a call from JavaScript. */
export interface Owner {
  /** `isAnswer`: by its own promise, so nothing of Eff is on the stack. */
  woken?(fiber: Fiber, isAnswer: boolean): void;
  /** Under `provideAsync`: gives `next` the value, or what it promises. */
  readonly awaited?: ((value: unknown, fuel: number, next: Code) => unknown) | undefined;
  /** Under `provideAsync`: the fiber of a new call, for a continuation that is resumed after its clause has returned. */
  readonly fresh?: (() => Fiber) | undefined;
  /** For a call from JavaScript: runs the fiber's code, and promises its result. */
  go?<Given>(code: (given: Given, fuel: number) => unknown, given: Given): Promise<unknown>;
  alarm?: Alarm;
  clock?: Clock;
  /** For a call of tasks. */
  sleeps?(task: Fiber, timer: Timer): void;
}

export interface Fiber<Own extends Owner = Owner> extends Extent<Own> {
  isParked: boolean;
  isCancelled: boolean;
  reason: unknown;
  controller: AbortController | null;
  /** What it is woken with. */
  value: unknown;
  /** The earliest timer that it waits for. */
  timer: Timer | null;
  /** The callbacks for the promise that it waits for. They are dropped when it is cancelled, and then do nothing. */
  answered: ((value: unknown) => void) | null;
  rejected: ((error: unknown) => void) | null;
  /** Whether `value` is what that promise was rejected with. */
  isRejected: true | undefined;
  /** Takes that promise's answer, before the frames do. */
  next: Code | null;
  frames: Frame | null;
  /** These two are set from when it is parked until it runs again. */
  top: Scope | null;
  extent: Extent | undefined;
  /** For its owner, if it is a task: its place, and the timer under which it is in the heap. */
  index: number;
  queued: Timer | null;
}

export function makeFiber<Own extends Owner>(role: Partial<Role<Own>>, data: Own, scope: Scope): Fiber<Own> {
  const fiber: Fiber<Own> = {
    role,
    data,
    scope,
    around: undefined,
    fiber: undefined,
    detour: undefined,
    extent: undefined,
    reason: undefined,
    isRejected: undefined,
    isParked: false,
    isCancelled: false,
    controller: null,
    value: null,
    timer: null,
    answered: null,
    rejected: null,
    next: null,
    frames: null,
    top: null,
    queued: null,
    index: 0,
  };
  fiber.fiber = fiber;
  return fiber;
}

export function wake(fiber: Fiber, value: unknown, isAnswer: boolean): void {
  if (!fiber.isParked) return;
  fiber.isParked = false;
  fiber.value = value;
  fiber.data.woken?.(fiber, isAnswer);
}

/** Says whether that takes effect now, or only after the clean-up in which it is parked. */
export function cancel(fiber: Fiber, reason: unknown): boolean {
  fiber.isCancelled = true;
  fiber.reason = reason;
  fiber.controller?.abort(reason);
  return !state.isShielded?.(fiber.extent);
}

/** Whether the running fiber has been cancelled, and must now act on it. */
export function mustStop(): boolean | undefined {
  return state.extent?.fiber?.isCancelled && !state.isShielded?.(state.extent);
}

/** Where no extent is to be left, a call from JavaScript stops by throwing its reason, which no Eff code can catch. */
export function stop(): unknown {
  const { role, fiber, detour } = state.extent as Extent & { fiber: Fiber };
  if (detour) return detour(stop);
  fiber.answered = fiber.timer = null;
  if (role.stop) return role.stop(fiber.reason);
  throw fiber.reason;
}

/** Signals, and is resumed with what the fiber is woken with. `next`, which takes a promise's answer, needs no frame. */
export function park(next: Code | null = null): unknown {
  const { fiber, detour } = state.extent as Extent & { fiber: Fiber };
  if (detour) return bind(detour(park), 0, deliver.bind(null, next));
  if (mustStop()) return stop();
  fiber.next = next;
  suspend(parking);
  return null;
}

function deliver(next: Code | null, value: unknown, fuel: number): unknown {
  if (!next) return value;
  if (!state.extent?.fiber?.isRejected) return next(value, fuel);
  if (state.thrown) return state.thrown(value);
  throw value;
}

function parking(outer: Scope, frames: Frame | null): unknown {
  const { fiber } = state.extent as Extent & { fiber: Fiber };
  const { scope } = fiber;
  if (state.last) state.last.next = frames;
  if (scope.owner !== outer && outer.parent) return pass(outer);
  fiber.frames = state.next;
  fiber.top = state.scope;
  fiber.extent = state.extent;
  fiber.isParked = true;
  state.signal = state.next = null;
  state.scope = scope.parent;
  state.extent = fiber.around;
  state.rest = scope === outer ? undefined : scope.next;
  return undefined;
}

/** Runs a fiber that has been woken, until it ends or is parked again. */
export function proceed(fiber: Fiber, fuel: number): unknown {
  const { scope, frames, value, next } = fiber;
  state.scope = fiber.top;
  state.extent = fiber.extent;
  fiber.frames = fiber.top = fiber.timer = fiber.value = null;
  fiber.extent = undefined;
  let outcome: unknown = null;
  try {
    outcome = mustStop() ? stop() : deliver(next, value, fuel);
  } catch (error) {
    if (!state.failed?.(scope, error)) throw error;
    return drive(scope, null, fuel - OVERHEAD);
  }
  return drive(scope, outcome, fuel - OVERHEAD, frames);
}

/** Null outside the calls of this copy of the runtime. */
export function signalHere(): AbortSignal | null {
  if (!state.scope) return null;
  const fiber = state.extent?.fiber;
  // Nothing cancels a clean-up, nor a plain call.
  if (!fiber || state.isShielded?.(state.extent)) return new AbortController().signal;
  fiber.controller ??= new AbortController();
  if (fiber.isCancelled) fiber.controller.abort(fiber.reason);
  return fiber.controller.signal;
}
