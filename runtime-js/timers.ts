// `Task.sleep`. Timers are ordered by a clock of the tasks' own, on which computing takes no time, so that a program
// gives the same order on every target and under any load. Real time says only how long to wait.
import { type Fiber, mustStop, park, stop, wake } from "./fibers.ts";
import { fail, save, state } from "./machine.ts";

/** How far, in milliseconds, the clock may fall behind before it is set, so that a busy loop still times out. */
const SLACK = 100;
/** `setTimeout` takes no more. */
const LONGEST = 0x7fff_ffff;

export interface Clock {
  now: number;
  /** How many tasks that have not ended go by it. */
  tasks: number;
}

/** For calls that are no fibers. They end before another starts. */
const PLAIN: Clock = { now: -Infinity, tasks: 0 };

/**
 * A call has one clock, since a continuation can take sleeping tasks into other tasks. An infinitely old one is set by
 * the next sleep. Tasks in a continuation that was dropped never end, so they cannot hold it back for long.
 */
export function clockHere(): Clock {
  const owner = state.extent?.fiber?.data;
  if (owner) owner.clock ??= { now: -Infinity, tasks: 0 };
  const clock = owner?.clock ?? PLAIN;
  if (!owner?.sleeps && (clock.tasks === 0 || performance.now() - clock.now > SLACK / 2)) clock.now = -Infinity;
  return clock;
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
}

/** The one timeout that a call has, for its earliest timer. */
export class Alarm {
  timer: Timer | null = null;
  /** How many timers had been made when it last rang. */
  seen = 0;
  handle: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly call: Fiber) {}

  /** Whether the timer may fire now. If not, the alarm is set for it. */
  isDue(timer: Timer): boolean {
    // A new timer waits for the event loop even if it is due, or a loop that sleeps would starve it.
    if ((timer === this.timer || timer.order < this.seen) && timer.left() <= 0) return true;
    if (timer !== this.timer) this.set(timer);
    return false;
  }

  set(timer: Timer): void {
    const left = Math.ceil(timer.left());
    this.clear();
    this.timer = timer;
    this.handle = setTimeout(
      () => {
        if (left > LONGEST) return this.set(timer);
        this.timer = null;
        this.seen = made;
        wake(this.call, timer.fire(), true);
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
  const fiber = state.extent?.fiber;
  if (!fiber || !(fiber.data.awaited || fiber.data.sleeps)) return block(timer ?? fail("cannot await here"));
  if (mustStop()) return stop();
  const owner = fiber.data;
  if (!timer) owner.alarm?.clear();
  else if (owner.sleeps) owner.sleeps(fiber, timer);
  else {
    owner.alarm ??= new Alarm(fiber);
    if (owner.alarm.isDue(timer)) return timer.fire();
  }
  fiber.timer = timer;
  return park();
}

function nothing(): undefined {}

export function sleep(milliseconds: unknown): unknown {
  return waitFor(new Timer(clockHere(), Math.max(0, milliseconds as number))) === null ? save(nothing, 0) : undefined;
}
