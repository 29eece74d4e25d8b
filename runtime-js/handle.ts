// `handle`: clauses in JavaScript that are given the continuation.
//
// `resume` must give its result before it returns, but a JavaScript frame cannot be captured. So when the resumed code
// needs a continuation that includes the clause, `resume` gives a stand-in. A clause that returns the stand-in resumed
// last, and is done. Any other is run again once the result is known.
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
import { bind, type Clauses, type Code, defer, drive, identity, run, type Scope, state } from "./machine.ts";
import { type Methods, methodOf, type Provided, wrap } from "./providers.ts";
import { empty } from "./shapes.ts";
import { Interrupted, interrupting, settle, Wait } from "./waiting.ts";

/** What each call of `resume` has come to: it gives that again, or throws that again. */
type Log = readonly (() => unknown)[];

/** Clauses inside each other's `resume` that the JavaScript stack is trusted to hold. */
const MAX_NESTING = 500;
let nesting = 0;

function standIn(): unknown {
  const refuse = (): never => {
    throw new RangeError("resume has no result yet");
  };
  return new Proxy({}, new Proxy({}, { get: () => refuse }));
}

/** What a resumption sees of the handlers around its clause: providers as they are, and others by an interruption. */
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
    let found: Provided | null = null;
    for (const clauses of outside) found ??= clauseOf(clauses, performed);
    if (found?.provided) return found;
    return isActive && performed !== Wait && (found || performed.result === empty) ? interrupting(performed) : null;
  };
  return Object.assign(find, { outside, isActive });
}

/** Finishes a clause that resumed last. Just inside a border, whoever made that serves the interruption. */
function passOn(outcome: Interrupted, fuel: number): unknown {
  const border = borderOf(state.scope);
  return border && (border.isActive || outcome.operation === Wait) ? outcome : complete(outcome, fuel, identity);
}

/** Serves interruptions from outside the clause, until the resumption has its result. */
function complete(outcome: unknown, fuel: number, next: Code): unknown {
  if (!(outcome instanceof Interrupted)) return next(outcome, fuel);
  const { operation, argument, resume } = outcome;
  const answer = operation.result === empty ? never(operation, argument) : perform(operation, argument, fuel);
  return bind(answer, fuel, (given, left) =>
    left < 0 ? defer(again, [resume, given, next]) : again(resume, given, next, left),
  );
}

function again(resume: Code, answer: unknown, next: Code, fuel: number): unknown {
  return bind(resume(answer, fuel - 200), fuel - 200, (outcome, left) => complete(outcome, left, next));
}

function attempt(performed: Operation, method: Plain, argument: unknown, k: Code, fuel: number, earlier: Log): unknown {
  const outside = state.scope;
  const log = [...earlier];
  let calls = 0;
  let isActive = true;
  let pending = null as {
    readonly standIn: unknown;
    readonly answer: unknown;
    readonly outcome: Interrupted | null;
  } | null;

  function resume(given: unknown): unknown {
    const answer = accept(performed.result, given, `the answer to ${performed.name}`);
    if (isActive && pending) return standIn();
    const index = calls++;
    const known = isActive && log[index];
    if (known) return known();
    let outcome: unknown;
    if (!isActive || nesting <= MAX_NESTING) {
      try {
        const border = makeBorder(outside, isActive);
        outcome = run((left) =>
          drive(install(interrupting(Wait)), drive(install(border), k(answer, left), left), left),
        );
      } catch (error) {
        if (isActive)
          log[index] = () => {
            throw error;
          };
        throw error;
      }
      if (!isActive) return outcome instanceof Interrupted ? settle(outcome) : outcome;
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
  } catch (error) {
    if (!pending) throw error;
  } finally {
    nesting--;
    isActive = false;
  }
  if (!pending) return result;
  const { outcome, answer } = pending;
  if (result === pending.standIn) return outcome ? passOn(outcome, fuel) : k(answer, fuel - 200);
  // An `async` clause has failed on the stand-in, and nobody is left to hear it.
  if (result instanceof Promise) result.catch(identity);
  if (!outcome) {
    throw new RangeError(`more than ${MAX_NESTING} clauses of handle are waiting for resume`);
  }
  return complete(outcome, fuel, (value, left) => attempt(performed, method, argument, k, left, [...log, () => value]));
}

export function handling(effectful: unknown, clauses: Methods): Plain {
  const finish = methodOf(Object(clauses), "return");
  return wrap(effectful, clauses, {
    caller: "handle",
    returned: finish ? (value, fuel) => invoke(finish, [value], fuel) : identity,
    clause: (performed, method) =>
      clause(performed, general, (argument: unknown, k: Code, fuel: number) =>
        attempt(performed, method, argument, k, fuel, []),
      ),
  });
}
