// Timers are ordered by a clock of the tasks' own, on which computing takes no time. Real time says how long to wait.
import { RunError } from "./values.ts";

/** How far, in milliseconds, the clock may fall behind before it is set. */
const SLACK = 100;

export interface Clock {
  now: number;
  timers: number;
  /** How many tasks have not ended. */
  tasks: number;
}

export interface Timer {
  readonly clock: Clock;
  readonly due: number;
  readonly order: number;
  readonly notBefore: number;
}

/** A program has one, since a continuation can take sleeping tasks into other tasks. The first sleep sets it. */
export function newClock(): Clock {
  return { now: -Infinity, timers: 0, tasks: 0 };
}

/** Before a sleep or a call of tasks. Without tasks there is no order to keep, so it is set anew. */
export function rewind(clock: Clock): Clock {
  if (clock.tasks === 0) clock.now = -Infinity;
  return clock;
}

export function startTimer(clock: Clock, milliseconds: number): Timer {
  const [real, span] = [performance.now(), Math.max(0, milliseconds)];
  if (real - clock.now > SLACK) clock.now = Math.floor(real);
  return { clock, due: clock.now + span, order: clock.timers++, notBefore: real + span };
}

export function precedes(one: Timer, other: Timer): boolean {
  return (one.due - other.due || one.order - other.order) < 0;
}

export function waitOut({ clock, due, notBefore }: Timer): void {
  try {
    while (performance.now() < notBefore)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, notBefore - performance.now());
  } catch {
    throw new RunError("Task.sleep: this thread cannot block, so the call needs provideAsync");
  }
  clock.now = Math.max(clock.now, due);
}
