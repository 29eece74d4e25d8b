// Operations that end a run, so that JavaScript can serve them and resume it in another.
import { type Clause, clause, general, type Operation } from "./handlers.ts";
import type { Held } from "./holding.ts";
import type { Code } from "./machine.ts";
import { operation } from "./operations.ts";
import { type Shape, unknown } from "./shapes.ts";

/** `held` is set if clean-ups wait for it. */
export type Continuation = Code & { held?: Held };

export type Action = () => unknown;

function rethrow(error: unknown): never {
  throw error;
}

/** One of the runtime's own. No program can name it, and at the top it throws its argument. */
export function unnamed(result: Shape = unknown): Operation {
  return operation("", unknown, result, String, rethrow);
}

/** Takes an action that must happen in the run around this one, where the fiber can be parked. */
export const Wait: Operation = /* @__PURE__ */ unnamed();

/** What a run gives when an operation has to be served from outside it. */
export class Interrupted {
  constructor(
    readonly operation: Operation,
    readonly argument: unknown,
    readonly resume: Continuation,
  ) {}
}

export function interrupting(performed: Operation): Clause {
  return clause(performed, general, (argument: unknown, resume: Code) => new Interrupted(performed, argument, resume));
}
