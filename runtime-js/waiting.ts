// `provideAsync`. The call is a fiber, which is parked while a promise or a timer is pending.
import { cancel, type Fiber, makeFiber, mustStop, type Owner, park, proceed, stop, wake } from "./fibers.ts";
import { invoke, type Launch, type Plain } from "./functions.ts";
import { type Code, fail, identity, makeScope, runWith, state } from "./machine.ts";
import { isThenable, type Manner } from "./providers.ts";

function listen(fiber: Fiber): void {
  const answered = (value: unknown, isRejected?: true): void => {
    if (fiber.answered !== answered) return;
    fiber.isRejected = isRejected;
    wake(fiber, value, true);
  };
  fiber.answered = answered;
  fiber.rejected = (error) => answered(error, true);
}

function awaited(value: unknown, fuel: number, next: Code): unknown {
  if (!isThenable(value)) return mustStop() ? stop() : next(value, fuel);
  const fiber = state.extent?.fiber;
  if (!fiber?.data.awaited) fail("cannot await here");
  if (!fiber.answered) listen(fiber);
  fiber.data.alarm?.clear();
  Promise.resolve(value).then(fiber.answered, fiber.rejected);
  return park(next);
}

/** Code that caught the failure of a clean-up may be running although it is cancelled. It must not acquire anything. */
function ask(provider: Plain, args: readonly unknown[], fuel: number): unknown {
  return mustStop() ? stop() : invoke(provider, args, fuel);
}

export type Call = Fiber<Owner & Required<Pick<Owner, "go">>>;

/** One call from JavaScript. Calls share no state, so any number may be in flight. */
export function fresh(signals: readonly AbortSignal[] = []): Call {
  const fiber = makeFiber<Call["data"]>({}, { awaited, fresh, go }, makeScope(null, identity, null, 0));

  function go<First>(first: (given: First, fuel: number) => unknown, argument: First): Promise<unknown> {
    return new Promise((resolve, reject) => {
      function abort(this: AbortSignal): void {
        if (!fiber.isCancelled && cancel(fiber, this.reason)) wake(fiber, undefined, false);
      }

      function step<Given>(code: (given: Given, fuel: number) => unknown, given: Given): void {
        try {
          const value = runWith(code, given, fiber, fiber.scope);
          if (fiber.top) return;
          if (fiber.isCancelled) throw fiber.reason;
          resolve(value);
        } catch (error) {
          reject(error);
        }
        fiber.data.alarm?.clear();
        for (const signal of signals) signal.removeEventListener("abort", abort);
      }

      // Tasks that are answered together are served together, once their callbacks have all run.
      fiber.data.woken = (_, isAnswer) =>
        isAnswer ? step(proceed, fiber) : Promise.resolve().then(() => step(proceed, fiber));
      for (const signal of signals) if (signal.aborted) throw signal.reason;
      for (const signal of signals) signal.addEventListener("abort", abort);
      step(first, argument);
    });
  }

  return fiber;
}

function start(this: Launch, enter: Parameters<Launch["start"]>[0], args: readonly unknown[]): unknown {
  return fresh(this.signals).data.go(enter, args);
}

export function waiting(signal: AbortSignal | undefined): Manner {
  if (signal && !signal.addEventListener) throw new TypeError("provideAsync: signal must be an AbortSignal");
  const launch = (inner: Launch | undefined): Launch => ({
    start,
    ...inner,
    signals: (inner?.signals ?? []).concat(signal ?? []),
  });
  return { caller: "provideAsync", launch, invoke: ask, awaited };
}
