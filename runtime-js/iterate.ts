// `iterate` and `iterateAsync`. The chosen operation is passed on to the bottom of the call, beyond every provider that
// is put around the function later, and there it pauses the call until the loop asks for more.

import { cancel, makeFiber, mustStop, stop } from "./fibers.ts";
import { accept, type Enter, type Launch, type Plain, settled } from "./functions.ts";
import { clause, install, perform } from "./handlers.ts";
import { tail } from "./in-place.ts";
import { type Continuation, Interrupted, interrupting, unnamed } from "./interruptions.ts";
import { bind, type Clauses, type Code, drive, identity, makeScope, runWith } from "./machine.ts";
import { answerShape } from "./polymorphic.ts";
import { wrap } from "./providers.ts";
import { fresh } from "./waiting.ts";

const Emit = /* @__PURE__ */ unnamed();

function* pull(enter: Enter, args: readonly unknown[]): Generator<unknown, unknown, unknown> {
  const fiber = makeFiber({}, {}, makeScope(null, identity, null, 0));
  const step = (code: Code, given: unknown): unknown => runWith(code, given, fiber, fiber.scope);
  const pausing = interrupting(Emit);
  // What the clean-ups yield has no reader.
  const ignoring = clause(Emit, tail, () => (mustStop() ? stop() : undefined));
  const find: Clauses = (performed) => (performed !== Emit ? null : fiber.isCancelled ? ignoring : pausing);
  const first: Code = (_, fuel) => drive(install(find), enter(args, fuel), fuel);
  const leave = ({ held }: Continuation): void => {
    const reason: unknown = held && AbortSignal.abort().reason;
    cancel(fiber, reason);
    try {
      step((_, fuel) => held?.drop(identity, fuel), undefined);
    } catch (error) {
      if (error !== reason) throw error;
    }
  };
  let paused: Continuation | null = null;
  try {
    let outcome = step(first, undefined);
    while (outcome instanceof Interrupted) {
      paused = outcome.resume;
      const answer = yield outcome.argument;
      paused = null;
      outcome = step(outcome.resume, answer);
    }
    return outcome;
  } finally {
    if (paused) leave(paused);
  }
}

interface Offer {
  readonly value: unknown;
  /** Lets the code that yielded go on. */
  readonly take: (answer?: unknown) => void;
}

/** Each task that yields waits for the loop as it would for a provider, so several may have a value on offer. */
function pullAsync(enter: Enter, args: readonly unknown[], outer: readonly AbortSignal[]): AsyncGenerator {
  const leaving = new AbortController();
  const signals = [...outer, leaving.signal];
  const isCancelled = (): boolean => signals.some(({ aborted }) => aborted);
  const offers = new Set<Offer>();
  let isOver = false;
  let notify = (): void => {};

  const offer: Code = (value, fuel) => {
    if (isCancelled()) return undefined;
    const taken = new Promise((take) => offers.add({ value, take }));
    notify();
    return settled(taken, fuel, identity);
  };
  const first: Code = (_, fuel) => drive(install(clause(Emit, tail, offer)), enter(args, fuel), fuel);
  const end = (): void => {
    isOver = true;
    notify();
  };

  async function* values(): AsyncGenerator {
    const call = fresh(signals).data.go(first, undefined);
    const finished = call.catch((error: unknown) => {
      if (!leaving.signal.aborted || error !== leaving.signal.reason) throw error;
    });
    finished.then(end, end);
    let isLeftEarly = true;
    try {
      while (!isCancelled() && (offers.size > 0 || !isOver)) {
        if (offers.size === 0) await new Promise<void>((resolve) => (notify = resolve));
        for (const each of offers) {
          if (isCancelled()) break;
          each.take(yield each.value);
          offers.delete(each);
        }
      }
      isLeftEarly = false;
    } finally {
      if (isLeftEarly) leaving.abort();
      for (const { take } of offers) take();
      if (isLeftEarly) await finished;
    }
    return finished;
  }

  // A generator would queue `return` behind a `next` that is still waiting.
  const iterator = values();
  const leave = iterator.return.bind(iterator);
  iterator.return = (value) => {
    leaving.abort();
    return leave(value);
  };
  return iterator;
}

function start(this: Launch, enter: Enter, args: readonly unknown[]): unknown {
  return this.signals ? pullAsync(enter, args, this.signals) : pull(enter, args);
}

export function iterating(effectful: unknown, name: string, waits: boolean): Plain {
  const caller = waits ? "iterateAsync" : "iterate";
  if (typeof name !== "string" || !/^[A-Z]/.test(name))
    throw new TypeError(`${caller}: the second argument must be the name of an operation`);
  return wrap(
    effectful,
    { [name]: identity },
    {
      caller,
      launch(inner) {
        if (inner?.iterates) throw new TypeError(`${caller}: the function already gives an iterator`);
        return { iterates: true, signals: inner?.signals ?? (waits ? [] : undefined), start };
      },
      clause(performed) {
        const outward = { where: `the argument of ${name}` };
        const where = `the answer to ${name}`;
        return clause(performed, tail, (argument: unknown, fuel: number) =>
          bind(perform(Emit, performed.argument.cross(argument, outward), fuel), fuel, (answer) =>
            accept(answerShape(performed, argument), answer, where),
          ),
        );
      },
    },
  );
}
