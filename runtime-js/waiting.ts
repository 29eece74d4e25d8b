// `provideAsync`. The call is a fiber, which is parked while a promise or a timer is pending.
import {
  begin,
  currentFiber,
  Fiber,
  mustStop,
  type Owner,
  type Promises,
  parkFor,
  proceed,
  Rejection,
  stop,
} from "./fibers.ts";
import { invoke, type Launch, type Plain } from "./functions.ts";
import { type Code, fail, identity, makeScope, runWith, type Scope } from "./machine.ts";
import { isThenable, type Waiter } from "./providers.ts";
import type { Alarm } from "./timers.ts";

function listen(fiber: Fiber): void {
  const answered = (value: unknown): void => {
    if (fiber.answered === answered) fiber.wake(value, true);
  };
  fiber.answered = answered;
  fiber.rejected = (error) => answered(new Rejection(error));
}

function awaited(value: unknown, fuel: number, next: Code): unknown {
  const fiber = currentFiber();
  if (!isThenable(value)) return fiber?.isCancelled && mustStop() ? stop() : next(value, fuel);
  if (!fiber?.promises) fail("cannot await here");
  if (!fiber.answered) listen(fiber);
  Promise.resolve(value).then(fiber.answered, fiber.rejected);
  return parkFor(next);
}

/** Code that caught the failure of a clean-up may be running although it is cancelled. It must not acquire anything. */
function ask(provider: Plain, args: readonly unknown[], fuel: number): unknown {
  return mustStop() ? stop() : invoke(provider, args, fuel);
}

const PROMISES: Promises = { awaited, fresh: () => new Call([]).fiber };

/** One call from JavaScript. Calls share no state, so any number may be in flight. */
export class Call implements Owner {
  readonly fiber: Fiber = new Fiber(this, PROMISES, null);
  readonly root: Scope = makeScope(null, identity, null, 0);
  alarm: Alarm | null = null;
  declare resolve: (value: unknown) => void;
  declare reject: (error: unknown) => void;

  constructor(readonly signals: readonly AbortSignal[]) {}

  go<Given>(code: (given: Given, fuel: number) => unknown, given: Given): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
      for (const signal of this.signals) if (signal.aborted) throw signal.reason;
      for (const signal of this.signals) signal.addEventListener("abort", this);
      this.step(begin, { fiber: this.fiber, code, given });
    });
  }

  handleEvent({ target }: Event): void {
    if (!this.fiber.isCancelled && this.fiber.cancel((target as AbortSignal).reason)) this.fiber.wake(undefined, false);
  }

  step<Given>(code: (given: Given, fuel: number) => unknown, given: Given): void {
    const { fiber } = this;
    try {
      let value = runWith(code, given, this.root);
      while (fiber.isParked && fiber.timer?.isDue(this)) value = runWith(proceed, fiber, this.root);
      if (!fiber.timer) this.alarm?.clear();
      if (fiber.extent) return;
      if (fiber.isCancelled) throw fiber.reason;
      this.resolve(value);
    } catch (error) {
      this.alarm?.clear();
      this.reject(error);
    }
    for (const signal of this.signals) signal.removeEventListener("abort", this);
  }

  /** Tasks that are answered together are served together, once their callbacks have all run. */
  woken(fiber: Fiber, isAnswer: boolean): void {
    if (isAnswer) this.step(proceed, fiber);
    else Promise.resolve().then(() => this.step(proceed, fiber));
  }
}

function start(this: Launch, enter: Parameters<Launch["start"]>[0], args: readonly unknown[]): unknown {
  return new Call(this.signals ?? []).go(enter, args);
}

export function waiter(signal: AbortSignal | undefined): Waiter {
  if (signal !== undefined && typeof signal?.addEventListener !== "function")
    throw new TypeError("provideAsync: signal must be an AbortSignal");
  const launch = (inner: Launch | undefined): Launch => ({
    iterates: false,
    start,
    ...inner,
    signals: [...(inner?.signals ?? []), ...(signal ? [signal] : [])],
  });
  return { launch, invoke: ask, awaited };
}
