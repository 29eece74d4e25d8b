// Finds clauses without a search, after Xie and Leijen's evidence passing. Evidence is gathered when it is first
// needed and not when a handler is installed, so code pays only for the operations that it performs.
//
// An operation remembers the clause that it last reached, and the stamp of the scope that it was performed in.
// Generated code compares that with the current scope's and calls the clause itself, which lets the engine inline it.
// A handler takes over the stamp of the scope around it and gives it back, so only its own operations lose their
// evidence. Under a deep nest of handlers, scopes also remember how far a search from them went.
import { type Clause, install, type Operation } from "./handlers.ts";
import { type Clauses, type Code, drive, type Scope, state } from "./machine.ts";

/** How far a long search got: the last scope that it passed, and how many handlers by then. */
export interface Trail {
  readonly era: number;
  scope: Scope;
  passed: number;
  steps: number;
}

/** A search that passed the scope which holds this, with so many handlers behind it. Others can go where it went. */
export type Shortcut = readonly [trail: Trail, passed: number];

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

/** Told of each scope that a long search has passed. Gives where it has got to, which may be further. */
function skip(scope: Scope, operation: Operation, passed: number, trail = { era, scope, passed, steps: 0 }): Trail {
  const known = scope.shortcuts?.get(operation);
  trail.scope = scope;
  trail.passed = passed;
  if (known?.[0].era === era) {
    trail.scope = known[0].scope;
    trail.passed += known[0].passed - known[1];
  } else if (trail.steps++ % SPACING === 0) {
    scope.shortcuts ??= new Map();
    scope.shortcuts.set(operation, [trail, passed]);
  }
  return trail;
}

const EVIDENCE = { forget, skip };

/** For whatever can nest deeply. */
export function gatherEvidence(): void {
  state.evidence = EVIDENCE;
}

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
  gatherEvidence();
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
