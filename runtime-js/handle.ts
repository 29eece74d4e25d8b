// `handle`: clauses in JavaScript that are given the continuation.
//
// `resume` must give its result before it returns, but a JavaScript frame cannot be captured. So when the resumed code
// needs a continuation that includes the clause, `resume` gives a stand-in. A clause that returns the stand-in resumed
// last, and is done. Any other is run again once the result is known.

import type { Extent } from "./extents.ts";
import { accept, invoke, type Plain, release } from "./functions.ts";
import {
  type Clause,
  clause,
  clauseOf,
  general,
  install,
  never,
  type Operation,
  perform,
  visibleFrom,
} from "./handlers.ts";
import { host } from "./in-place.ts";
import { type Action, type Continuation, Interrupted, interrupting, Wait } from "./interruptions.ts";
import { bind, type Clauses, type Code, defer, drive, identity, runWith, type Scope, state } from "./machine.ts";
import { answerShape } from "./polymorphic.ts";
import { type Methods, methodOf, wrap } from "./providers.ts";
import { empty } from "./shapes.ts";

/** What each call of `resume` has come to: it gives that again, or throws that again. */
type Log = readonly (() => unknown)[];

/** Clauses inside each other's `resume` that the JavaScript stack is trusted to hold, if it is as large as Node's. */
const MAX_NESTING = 500;
/** After each so many, the stack is tried for this many words: enough for the next of them, and for their work. */
const PROBE_EVERY = 32;
const PROBE_WORDS = 20_000;
let nesting = 0;
/** For the clauses that are nested now: how many the stack is known to hold, and how many it may. */
let proven = 0;
let limit = 0;

function hasRoom(): boolean {
  if (nesting === 1) [proven, limit] = [PROBE_EVERY, MAX_NESTING];
  if (nesting > proven && nesting <= limit) {
    try {
      Reflect.apply(identity, null, Array(PROBE_WORDS));
      proven += PROBE_EVERY;
    } catch {
      limit = proven;
    }
  }
  return nesting <= limit;
}

function standIn(): unknown {
  const refuse = (): never => {
    throw new RangeError("resume has no result yet");
  };
  return new Proxy({}, new Proxy({}, { get: () => refuse }));
}

/**
 * What a resumption sees of the handlers around its clause: providers as they are, and others by an interruption.
 * It takes `Wait` too, so that whichever interrupts the dropping of such a continuation keeps the scope where that ends.
 */
interface Border {
  (performed: Operation): Clause | null;
  readonly outside: readonly (Clauses | null)[];
  /** The clause has not returned, so there is a way back to those handlers. */
  readonly isActive: boolean;
}

function borderOf(scope: Scope | null): Border | null {
  return typeof scope?.clauses === "function" && "outside" in scope.clauses ? (scope.clauses as Border) : null;
}

function makeBorder(scope: Scope | null, isActive: boolean): Border {
  const around = borderOf(scope);
  if (around?.isActive === isActive) return around;
  const outside = around ? around.outside : visibleFrom(scope);
  const find = (performed: Operation): Clause | null => {
    let found: Clause | null = null;
    for (const clauses of outside) found ??= clauseOf(clauses, performed);
    if (found?.mode === host) return found;
    return performed === Wait || (isActive && (found || performed.result === empty)) ? interrupting(performed) : null;
  };
  return Object.assign(find, { outside, isActive });
}

/** Finishes a clause that resumed last. Just inside a border, whoever made that serves the interruption. */
function passOn(outcome: Interrupted, fuel: number): unknown {
  const border = borderOf(state.scope);
  return border && (border.isActive || outcome.operation === Wait) ? outcome : finish(outcome, fuel);
}

function serve({ operation, argument }: Interrupted, fuel: number): unknown {
  if (operation === Wait) return (argument as Action)();
  return operation.result === empty ? never(operation, argument) : perform(operation, argument, fuel);
}

function finish(outcome: unknown, fuel: number): unknown {
  return complete(outcome, fuel, identity);
}

/** Serves interruptions from outside the clause, until the resumption has its result. */
function complete(outcome: unknown, fuel: number, next: Code): unknown {
  if (!(outcome instanceof Interrupted)) return next(outcome, fuel);
  const { resume } = outcome;
  const served = (left: number): unknown => serve(outcome, left);
  const answered: Code = (given, left) =>
    left < 0 ? defer(again, [resume, given, next]) : again(resume, given, next, left);
  return resume.held ? resume.held.wait(served, answered, complete, next, fuel) : bind(served(fuel), fuel, answered);
}

function again(resume: Code, answer: unknown, next: Code, fuel: number): unknown {
  return bind(resume(answer, fuel - 200), fuel - 200, (outcome, left) => complete(outcome, left, next));
}

interface Crossing {
  readonly border: Border;
  readonly k: Continuation;
  readonly answer: unknown;
}

function detour(action: Action): unknown {
  return perform(Wait, action, 0);
}

function cross({ border, k, answer }: Crossing, fuel: number): unknown {
  return drive(install(border), border.isActive && k.held ? k.held.cross(answer, fuel) : k(answer, fuel), fuel);
}

function attempt(performed: Operation, method: Plain, argument: unknown, k: Code, fuel: number, earlier: Log): unknown {
  const { scope: outside, extent } = state;
  const log = [...earlier];
  let calls = 0;
  let isActive = true;
  let pending = null as {
    readonly standIn: unknown;
    readonly answer: unknown;
    readonly outcome: Interrupted | null;
  } | null;

  function resume(given: unknown): unknown {
    const answer = accept(answerShape(performed, argument), given, `the answer to ${performed.name}`);
    if (isActive && pending) return standIn();
    const index = calls++;
    const known = isActive && log[index];
    if (known) return known();
    let outcome: unknown;
    if (!isActive || hasRoom()) {
      // Once the clause has returned, the run is a new call.
      const around = isActive ? extent : extent?.fiber?.data.fresh?.();
      const fiber = around?.fiber;
      try {
        const first = fiber && ({ role: {}, around, fiber, detour } as Extent);
        outcome = runWith(cross, { border: makeBorder(outside, isActive), k, answer }, first);
      } catch (error) {
        if (isActive)
          log[index] = () => {
            throw error;
          };
        throw error;
      }
      if (!isActive) return outcome instanceof Interrupted ? fiber?.data.go?.(finish, outcome) : outcome;
      if (!(outcome instanceof Interrupted)) {
        log[index] = () => outcome;
        return outcome;
      }
    }
    pending = { standIn: standIn(), answer, outcome: outcome instanceof Interrupted ? outcome : null };
    return pending.standIn;
  }

  let result: unknown;
  release(fuel);
  nesting++;
  try {
    result = method(performed.argument.cross(argument, { where: `the argument of ${performed.name}` }), resume);
    // An `async` clause has failed on the stand-in, and nobody is left to hear it. A later stand-in refuses the test.
    if (pending && result !== pending.standIn && result instanceof Promise) result.catch(identity);
  } catch (error) {
    if (!pending) throw error;
  } finally {
    nesting--;
    isActive = false;
  }
  if (!pending) return result;
  const { outcome, answer } = pending;
  if (result === pending.standIn) return outcome ? passOn(outcome, fuel) : k(answer, fuel - 200);
  if (!outcome) throw new RangeError(`more than ${limit} clauses of handle are waiting for resume`);
  return complete(outcome, fuel, (value, left) => attempt(performed, method, argument, k, left, [...log, () => value]));
}

export function handling(effectful: unknown, clauses: Methods): Plain {
  const last = methodOf(Object(clauses), "return");
  return wrap(effectful, clauses, {
    caller: "handle",
    returned: last ? (value, fuel) => invoke(last, [value], fuel) : identity,
    clause: (performed, method) =>
      clause(performed, general, (argument: unknown, k: Code, fuel: number) =>
        attempt(performed, method, argument, k, fuel, []),
      ),
  });
}
