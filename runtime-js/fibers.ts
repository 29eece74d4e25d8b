// A fiber is what waits: a task, or a whole call under `provideAsync`. Parking one moves its frames to the heap, as a
// capture does, but it is woken only once, so nothing is copied.
import { Extent, open, type Role, type Unwinding, unwindOn, within } from "./extents.ts";
import { never, OVERHEAD, perform } from "./handlers.ts";
import { type Action, unnamed, Wait } from "./interruptions.ts";
import { type Code, drive, type Frame, pass, type Scope, save, state, suspend } from "./machine.ts";
import { empty } from "./shapes.ts";
import type { Clock, Timer } from "./timers.ts";

/** A call of tasks, or a call from JavaScript. */
export interface Owner {
  parked?(fiber: Fiber): void;
  /** `isAnswer`: by its own promise, so nothing of Eff is on the stack. */
  woken(fiber: Fiber, isAnswer: boolean): void;
  /** With its result, unless it was left by an abort. */
  ended?(fiber: Fiber, returned: boolean, value?: unknown): void;
  /** For a call from JavaScript: runs the fiber's code, and promises its result. */
  go?<Given>(code: (given: Given, fuel: number) => unknown, given: Given): Promise<unknown>;
}

/** What a fiber under `provideAsync` can do. */
export interface Promises {
  /** Gives `next` the value, or what it promises. */
  awaited(value: unknown, fuel: number, next: Code): unknown;
  /** The fiber of a new call, for a continuation that is resumed after its clause has returned. */
  fresh(): Fiber;
}

/** It returns `empty`, so that it finds its way out of a run that a clause of `handle` started. */
const Cancel = /* @__PURE__ */ unnamed(empty);

export class Fiber {
  isParked = false;
  isCancelled = false;
  reason: unknown = undefined;
  controller: AbortController | null = null;
  /** What it is woken with. */
  value: unknown = undefined;
  /** The earliest timer that it waits for. */
  timer: Timer | null = null;
  /** The callbacks for the promise that it waits for. They are dropped when it is cancelled, and then do nothing. */
  answered: ((value: unknown) => void) | null = null;
  rejected: ((error: unknown) => void) | null = null;
  /** Takes that promise's answer, before the frames do. */
  next: Code | null = null;
  frames: Frame | null = null;
  top: Scope | null = null;
  extent: Extent | undefined = undefined;
  /** These three are for its owner, if it is a task. A subclass would slow every use of a fiber. */
  index = 0;
  isReady = false;
  /** The timer under which it was last put in the heap, while it is there. */
  queued: Timer | null = null;

  constructor(
    /** Null for a call that blocks the thread instead of parking. */
    readonly owner: Owner | null,
    readonly promises: Promises | undefined,
    readonly clock: Clock | null,
  ) {}

  wake(value: unknown, isAnswer: boolean): void {
    if (!this.isParked) return;
    this.isParked = false;
    this.value = value;
    this.owner?.woken(this, isAnswer);
  }

  /** Says whether that takes effect now, or only after the clean-up in which it is parked. */
  cancel(reason: unknown): boolean {
    this.isCancelled = true;
    this.reason = reason;
    this.controller?.abort(reason);
    return !isShielded(this.extent);
  }

  /**
   * Stands for it in a run that a clause of `handle` starts, where its own bottom is out of reach. `clause` is null if
   * that has returned, and then the run is a new call.
   */
  detached(clause: Extent | null): Extent<Fiber> | undefined {
    const fiber = clause ? this : this.promises?.fresh();
    // Asked each time, because a clause that serves a clean-up is shielded only until it resumes.
    return fiber && new Extent({ ...BOTTOM, shields: () => isShielded(clause ?? undefined) }, fiber, {} as Scope);
  }
}

export function leftByAbort(fiber: Fiber, unwinding: Unwinding): unknown {
  fiber.owner?.ended?.(fiber, false);
  return unwinding.operation === Cancel ? undefined : unwindOn(unwinding);
}

const BOTTOM: Role<Fiber> = { isBottom: true, returned: (_, value) => value, unwound: leftByAbort };

export function isShielded(from: Extent | undefined): boolean {
  for (let extent = from; extent; extent = extent.around) {
    if (extent.role.shields?.(extent.data)) return true;
    if (extent.role.isBottom) break;
  }
  return false;
}

export function currentFiber(): Fiber | undefined {
  return state.extent?.bottom?.data;
}

/** Whether the running fiber has been cancelled, and must now act on it. */
export function mustStop(): boolean {
  return currentFiber()?.isCancelled === true && !isShielded(state.extent);
}

function isDetached(): boolean {
  return !state.extent?.bottom?.scope.parent;
}

export function stop(): unknown {
  if (isDetached()) return perform(Wait, stop satisfies Action, 0);
  const fiber = currentFiber() as Fiber;
  fiber.answered = fiber.rejected = fiber.timer = fiber.next = null;
  return never(Cancel, fiber.reason);
}

/** Signals, and is resumed with what the fiber is woken with. */
export function park(): unknown {
  if (isDetached()) return perform(Wait, park satisfies Action, 0);
  if (mustStop()) return stop();
  suspend(parking);
  return null;
}

/** As `park`, and `next` takes the answer of the promise that wakes it. That needs no frame if it is parked from here. */
export function parkFor(next: Code): null {
  const bottom = state.extent?.bottom as Extent<Fiber>;
  if (!bottom.scope.parent || bottom.data.isCancelled) {
    park();
    return save(deliverSaved, 0, next);
  }
  bottom.data.next = next;
  suspend(parking);
  return null;
}

export class Rejection {
  constructor(readonly error: unknown) {}
}

function deliver(value: unknown, next: Code, fuel: number): unknown {
  if (!(value instanceof Rejection)) return next(value, fuel);
  if (state.thrown) return state.thrown(value.error);
  throw value.error;
}

function deliverSaved(value: unknown, frame: Frame, fuel: number): unknown {
  return deliver(value, frame.a as Code, fuel);
}

function parking(outer: Scope, frames: Frame | null): unknown {
  const bottom = state.extent?.bottom as Extent<Fiber>;
  const { scope, data: fiber } = bottom;
  if (state.last) state.last.next = frames;
  if (scope.owner !== outer && outer.parent) return pass(outer);
  fiber.frames = state.next;
  fiber.top = state.scope;
  fiber.extent = state.extent;
  fiber.isParked = true;
  state.signal = state.next = null;
  state.scope = scope.parent;
  state.extent = bottom.around;
  state.rest = scope === outer ? undefined : scope.next;
  fiber.owner?.parked?.(fiber);
  return undefined;
}

/** Runs a fiber that has been woken, on top of the current scopes, until it ends or is parked again. */
export function proceed(fiber: Fiber, fuel: number): unknown {
  const { frames, extent, value, next } = fiber;
  const bottom = extent?.bottom as Extent<Fiber>;
  const { scope } = bottom;
  // Storing an object costs more than comparing it, and these are mostly unchanged.
  if (scope.parent !== state.scope) {
    state.evidence?.forget();
    scope.parent = state.scope;
  }
  if (scope.owner !== scope) scope.owner = scope;
  scope.next = null;
  if (bottom.around !== state.extent) bottom.around = state.extent;
  state.scope = fiber.top;
  state.extent = extent;
  fiber.isParked = false;
  fiber.frames = fiber.top = fiber.timer = fiber.next = null;
  fiber.extent = fiber.value = undefined;
  let outcome: unknown = null;
  try {
    outcome = fiber.isCancelled && mustStop() ? stop() : next ? deliver(value, next, fuel) : value;
  } catch (error) {
    state.extent?.failed(scope, error);
    return drive(scope, null, fuel - OVERHEAD);
  }
  return drive(scope, outcome, fuel - OVERHEAD, frames);
}

export interface Start<Given> {
  readonly fiber: Fiber;
  readonly code: (given: Given, fuel: number) => unknown;
  readonly given: Given;
}

/** Runs code as the whole of a fiber that no capture can pass. */
export function begin<Given>({ fiber, code, given }: Start<Given>, fuel: number): unknown {
  return within(open(BOTTOM, fiber), code, given, fuel);
}

/** Null outside the calls of this copy of the runtime. */
export function signalHere(): AbortSignal | null {
  if (!state.scope) return null;
  const fiber = currentFiber();
  // Nothing cancels a clean-up, nor a plain call.
  if (!fiber || isShielded(state.extent)) return new AbortController().signal;
  fiber.controller ??= new AbortController();
  if (fiber.isCancelled) fiber.controller.abort(fiber.reason);
  return fiber.controller.signal;
}
