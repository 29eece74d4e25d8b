// `Task.sleep`. Timers are ordered by a clock of the tasks' own, on which computing takes no time, so that a program
// gives the same order on every target and under any load. Real time says only how long to wait.
import { currentFiber, park } from "./fibers.ts";
import { fail, save, state } from "./machine.ts";
import type { Call } from "./waiting.ts";

/** How far, in milliseconds, the clock may fall behind before it is set, so that a busy loop still times out. */
const SLACK = 100;
/** `setTimeout` takes no more. */
const LONGEST = 0x7fff_ffff;

export interface Clock {
  now: number;
}

let made = 0;

export class Timer {
  readonly order = made++;
  readonly due: number;
  readonly notBefore: number;

  constructor(
    readonly clock: Clock,
    milliseconds: number,
  ) {
    const real = performance.now();
    if (real - clock.now > SLACK) clock.now = Math.floor(real);
    this.due = clock.now + milliseconds;
    this.notBefore = real + milliseconds;
  }

  precedes(other: Timer): boolean {
    return this.due < other.due || (this.due === other.due && this.order < other.order);
  }

  left(): number {
    return this.notBefore - performance.now();
  }

  fire(): Timer {
    this.clock.now = Math.max(this.clock.now, this.due);
    return this;
  }

  /** For a parked call: fires if it may do so now, and otherwise sets the call's alarm. */
  isDue(call: Call): boolean {
    call.alarm ??= new Alarm(call);
    const { alarm } = call;
    // A new timer waits for the event loop even if it is due, or a loop that sleeps would starve it.
    if ((this === alarm.timer || this.order < alarm.seen) && this.left() <= 0) {
      call.fiber.value = this.fire();
      return true;
    }
    if (this !== alarm.timer) alarm.set(this);
    return false;
  }
}

/** The one timeout that a call has, for its earliest timer. */
export class Alarm {
  timer: Timer | null = null;
  /** How many timers had been made when it last rang. */
  seen = 0;
  handle: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly call: Call) {}

  set(timer: Timer): void {
    const left = Math.ceil(timer.left());
    this.clear();
    this.timer = timer;
    this.handle = setTimeout(
      () => {
        if (left > LONGEST) return this.set(timer);
        this.timer = null;
        this.seen = made;
        this.call.fiber.wake(timer.fire(), true);
      },
      Math.max(0, Math.min(left, LONGEST)),
    );
  }

  clear(): void {
    if (this.timer) clearTimeout(this.handle);
    this.timer = null;
  }
}

function block(timer: Timer): Timer {
  state.flush?.();
  try {
    for (let left = timer.left(); left > 0; left = timer.left())
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, left);
  } catch {
    fail("Task.sleep: this thread cannot block, so the call needs provideAsync");
  }
  return timer.fire();
}

/** Gives the timer once it is due, or nothing if the fiber was woken before that. May signal. */
export function waitFor(timer: Timer | null): unknown {
  const fiber = currentFiber();
  if (!fiber?.owner) return block(timer ?? fail("cannot await here"));
  fiber.timer = timer;
  return park();
}

function nothing(): undefined {}

export function sleep(milliseconds: unknown): unknown {
  const clock = currentFiber()?.clock ?? { now: -Infinity };
  return waitFor(new Timer(clock, Math.max(0, milliseconds as number))) === null ? save(nothing, 0) : undefined;
}
