// Finds clauses without a search, after Xie and Leijen's evidence passing. Evidence is gathered when it is first
// needed and not when a handler is installed, so code pays only for the operations that it performs.
//
// An operation remembers the clause that it last reached, and the stamp of the scope that it was performed in.
// Generated code compares that with the current scope's and calls the clause itself, which lets the engine inline it.
// A handler takes over the stamp of the scope around it and gives it back, so only its own operations lose their
// evidence. Under a deep nest of handlers, scopes also remember how far a search from them went.
import { type Clause, clauseOf, install, type Operation, request } from "./handlers.ts";
import { type Clauses, type Code, drive, type Scope, state } from "./machine.ts";

/** A search that has passed the scope which holds this will also pass all as far as `last`, and so many handlers. */
export type Shortcut = readonly [last: Scope, passed: number, era: number];

/** A search leaves a shortcut on every so many of the scopes that it walks. */
const SPACING = 8;

/** The operations that have a `code`. */
const informed: Operation[] = [];
let era = 0;
let stamps = 0;

/** When a run ends, so that nothing of it is kept alive, and when scopes are moved under other handlers. */
function forget(): void {
  for (let operation = informed.pop(); operation; operation = informed.pop()) {
    operation.stamp = -1;
    operation.code = null;
  }
  era++;
}

/** The mode of a clause that runs in place and cannot signal or forward. */
export function direct(
  operation: Operation,
  argument: unknown,
  hidden: number,
  _target: Scope,
  found: Clause,
): unknown {
  const code = found.code as (argument: unknown) => unknown;
  // A forwarded operation was not searched for from the current scope.
  if (hidden === 0) {
    if (!operation.code) informed.push(operation);
    const scope = state.scope as Scope;
    scope.stamp ||= ++stamps;
    operation.stamp = scope.stamp;
    operation.code = code;
  }
  return code(argument);
}

/** Gives the last scope that a search passes after `from`, and leaves the number of handlers in `request.hidden`. */
function skip(from: Scope, operation: Operation): Scope {
  const marks: [Scope, number][] = [];
  let last = from;
  let passed = 0;
  for (let steps = 0; ; steps++) {
    const known = last.shortcuts?.get(operation);
    if (known?.[2] === era) {
      last = known[0];
      passed += known[1];
      break;
    }
    let next = last.parent as Scope;
    if (!next.parent || (next.hides < 0 && clauseOf(next.clauses, operation))) break;
    if (steps % SPACING === 0) marks.push([last, passed]);
    if (next.hides < 0) passed++;
    let hidden = next.hides;
    while (hidden > 0) {
      next = next.parent as Scope;
      hidden += next.hides;
    }
    last = next;
  }
  for (const [scope, before] of marks) {
    scope.shortcuts ??= new Map();
    scope.shortcuts.set(operation, [last, passed - before, era]);
  }
  request.hidden = passed;
  return last;
}

/** What `state.evidence` is set to, by whatever can nest deeply. */
export const EVIDENCE = { forget, skip };

/** Makes the clauses' operations be searched for again. `check` has a function, and lets no operation get evidence. */
export function withdraw(clauses: Clauses | null): void {
  for (let each = clauses; typeof each === "object" && each; each = each.next) each.operation.stamp = -1;
}

/** The two scopes see the same handlers, except for the one with these clauses. */
function handOver(from: Scope, to: Scope, clauses: Clauses | null): void {
  if (!from.stamp) return;
  withdraw(clauses);
  to.stamp = from.stamp;
  from.stamp = 0;
}

/** `install`, for a handler written in Eff. A bundle without one has no use for this file. */
export function handler(clauses: Clause | null, returned?: Code): Scope {
  state.evidence = EVIDENCE;
  const scope = install(clauses, returned);
  handOver(scope.parent as Scope, scope, clauses);
  return scope;
}

/** `drive`, for the scope that `handler` gave. */
export function handled(scope: Scope, outcome: unknown, fuel: number): unknown {
  handOver(scope, scope.parent as Scope, scope.clauses);
  if (outcome === null && state.signal) return drive(scope, outcome, fuel);
  state.scope = scope.parent;
  return scope.returned(outcome, fuel);
}
