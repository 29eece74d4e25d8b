// The modes of clauses that resume last, and so run as calls. One that cannot signal at all is in evidence.ts.
import { type Clause, clauseOf, type Mode, type Operation, OVERHEAD, perform, request } from "./handlers.ts";
import { type Code, defer, identity, makeScope, type Scope, state } from "./machine.ts";

const FORWARDED = {};

/** Calls the clause under `scope`. Its aborts, and its rest if it suspends, must pass `hidden` handlers unseen. */
function callUnder(scope: Scope | null, found: Clause, argument: unknown, hidden: number, fuel: number): unknown {
  const from = state.scope;
  state.scope = scope;
  const value = (found.code as Code)(argument, fuel - OVERHEAD);
  if (!state.signal || !state.last) {
    if (state.signal) request.hidden += hidden;
    state.scope = from;
  } else if (hidden) {
    // Just outside the scopes that the suspension has passed.
    const hiding = makeScope(from, identity, null, hidden);
    if (state.sealed) state.sealed.parent = hiding;
    else state.scope = hiding;
    state.last = state.sealed = hiding;
  }
  return value;
}

/** Runs under the scopes outside its handler. */
export const tail: Mode = (_operation, argument, _hidden, target, found, passed, fuel) =>
  callUnder(target.parent, found, argument, passed, fuel);

/** Only calls JavaScript. Its exception or its wait belongs to the code that asked, so it hides no handler. */
export const host: Mode = (_operation, argument, hidden, _target, found, _passed, fuel) =>
  callUnder(state.scope, found, argument, hidden, fuel);

function performFrom(operation: Operation, argument: unknown, from: Scope, hidden: number, fuel: number): unknown {
  if (fuel < 0) return defer(performFrom, [operation, argument, from, hidden]);
  return perform(operation, argument, fuel - 2 * OVERHEAD, from, hidden);
}

/** Looks at no scope and cannot suspend. It may end in `forward`, and a row of such clauses is one loop. */
export const leaf: Mode = (_operation, given, _hidden, target, found, before, fuel) => {
  let value = (found.code as (argument: unknown) => unknown)(given);
  let passed = before;
  for (let scope = target.parent as Scope; value === FORWARDED; scope = scope.parent as Scope, passed++) {
    const operation = request.operation as Operation;
    const next = clauseOf(scope.clauses, operation);
    if (next === null || next.mode !== leaf) return performFrom(operation, request.argument, scope, passed, fuel);
    value = (next.code as (argument: unknown) => unknown)(request.argument);
  }
  if (value === null && state.signal) request.hidden += passed;
  return value;
};

/** A `perform` at the end of a leaf clause: the search that reached the clause goes on outwards. */
export function forward(operation: Operation, argument: unknown): unknown {
  // Storing an object costs more than comparing it.
  if (request.operation !== operation) request.operation = operation;
  request.argument = argument;
  return FORWARDED;
}
