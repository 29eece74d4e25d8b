// `provideAsync`. Waiting for a promise is one more operation, which suspends the whole call.
import type { Enter, Entry, Plain } from "./functions.ts";
import { type Clause, clause, general, install, type Operation, perform } from "./handlers.ts";
import { bind, type Code, drive, fail, run, state } from "./machine.ts";
import type { Waiter } from "./providers.ts";
import { unknown } from "./shapes.ts";

export const Wait: Operation = {
  name: "",
  argument: unknown,
  result: unknown,
  show: String,
  fallback: () => fail("cannot await here"),
  guards: 0,
};

/** What a run gives when an operation has to be served from outside it. */
export class Interrupted {
  constructor(
    readonly operation: Operation,
    readonly argument: unknown,
    readonly resume: Code,
  ) {}
}

export function interrupting(performed: Operation): Clause {
  return clause(performed, general, (argument: unknown, resume: Code) => new Interrupted(performed, argument, resume));
}

/** Goes on from a run that may be waiting for a promise. The runs share no state, so any number may be in flight. */
export async function settle(first: unknown): Promise<unknown> {
  let outcome = first;
  while (outcome instanceof Interrupted) {
    const { argument, resume } = outcome;
    const answer = await argument;
    outcome = run((fuel) => resume(answer, fuel));
  }
  return outcome;
}

function waiting(enter: Enter): Plain {
  const call: Plain = async (...args) =>
    settle(run((fuel) => drive(install(interrupting(Wait)), enter(args, fuel), fuel)));
  return Object.defineProperty(call, "eff", { value: { enter, state, waiting } satisfies Entry });
}

export const WAITER: Waiter = {
  waiting,
  wait: (promise, fuel, next) => bind(perform(Wait, promise, fuel), fuel, next),
};
