// Operations and handlers. A clause that resumes last is a call (in-place.ts). One that never resumes is reached by
// a signal that saves no frames. Only the rest capture a continuation.
import type { Trail } from "./evidence.ts";
import {
  type Clauses,
  type Code,
  defer,
  drive,
  type Frame,
  identity,
  makeScope,
  measure,
  pass,
  type Scope,
  state,
  suspend,
} from "./machine.ts";
import type { Shape } from "./shapes.ts";

export interface Operation {
  readonly name: string;
  readonly argument: Shape;
  readonly result: Shape;
  readonly show: (shape: Shape, argument: unknown, isArgument: true) => string;
  /** What it does when no handler takes it. */
  readonly fallback: (argument: unknown, operation: Operation) => unknown;
  /** Not 0 if an inline handler of it may be waiting, on the native stack or in a frame, where no search sees it. */
  guards: number;
  /** Its evidence: from the scope that has `stamp`, performing it is calling `code`. */
  stamp: number;
  code: ((argument: unknown) => unknown) | null;
}

/**
 * How a clause is reached. Each is a function, so that a bundle holds only the ones that it uses. The search has
 * `passed` so many handlers, with `target`, and had passed `hidden` of them when a clause last forwarded it.
 */
export type Mode = (
  operation: Operation,
  argument: unknown,
  hidden: number,
  target: Scope,
  found: Clause,
  passed: number,
  fuel: number,
) => unknown;

/** Takes the continuation after the argument. */
export function general(_operation: Operation, argument: unknown, _hidden: number, target: Scope, found: Clause): null {
  request.target = target;
  request.clause = found;
  request.argument = argument;
  suspend(capture);
  return null;
}

/** Does not resume. An abort starts from the top, and must pass the handlers whose clauses forwarded it. */
export function never(operation: Operation, argument: unknown, hidden = 0): null {
  request.operation = operation;
  request.argument = argument;
  request.hidden = hidden;
  state.signal = unwind;
  state.last = null;
  return null;
}

export type GeneralCode = (argument: unknown, resume: Code, fuel: number) => unknown;

export interface Clause {
  readonly operation: Operation;
  readonly mode: Mode;
  readonly code: Code | GeneralCode;
  readonly next: Clause | null;
}

/** The words of stack that the runtime's own frames take between two pieces of generated code. */
export const OVERHEAD = 64;
const MEASURE_AFTER = 2e6;
/** A search that has passed so many scopes in vain looks for a shortcut. */
const LONG_SEARCH = 12;

/** What the pending signal is about. */
export const request = {
  operation: null as Operation | null,
  argument: null as unknown,
  target: null as Scope | null,
  clause: null as Clause | null,
  /** How many handlers an abort must still pass unseen, because it comes from a clause that ran in place. */
  hidden: 0,
};

export function clause(operation: Operation, mode: Mode, code: Clause["code"], next: Clause | null = null): Clause {
  return { operation, mode, code, next };
}

/** Installs a handler. The caller runs the body and gives its outcome to `drive`. */
export function install(clauses: Clauses | null, returned: Code = identity): Scope {
  const scope = makeScope(state.scope, returned, clauses, -1);
  scope.owner = scope;
  state.scope = scope;
  state.saves++;
  return scope;
}

export function clauseOf(clauses: Clauses | null, operation: Operation): Clause | null {
  if (typeof clauses === "function") return clauses(operation);
  let found = clauses;
  while (found !== null && found.operation !== operation) found = found.next;
  return found;
}

export function perform(
  operation: Operation,
  argument: unknown,
  fuel: number,
  from = state.scope as Scope,
  forwarders = 0,
): unknown {
  let hidden = 0;
  let passed = forwarders;
  let missed = 0;
  let trail: Trail | undefined;
  for (let scope = from; scope.parent; scope = scope.parent as Scope) {
    if (scope.hides >= 0 || hidden) hidden += scope.hides;
    else {
      const found = clauseOf(scope.clauses, operation);
      passed++;
      if (found) return found.mode(operation, argument, forwarders, scope, found, passed, fuel);
    }
    if (++missed > LONG_SEARCH && !hidden && state.evidence) {
      trail = state.evidence.skip(scope, operation, passed, trail);
      ({ scope, passed } = trail);
    }
  }
  return operation.fallback(argument, operation);
}

/** The handlers that a `perform` would try from here, in order. */
export function visibleFrom(from: Scope | null): (Clauses | null)[] {
  const visible: (Clauses | null)[] = [];
  let hidden = 0;
  for (let scope = from; scope; scope = scope.parent) {
    if (scope.hides < 0 && hidden === 0) visible.push(scope.clauses);
    else hidden += scope.hides;
  }
  return visible;
}

function capture(outer: Scope, frames: Frame | null, fuel: number): unknown {
  const target = request.target as Scope;
  if (state.last) state.last.next = frames;
  if (target.owner !== outer && outer.parent) return pass(outer);
  const inner = state.scope as Scope;
  const first = state.next;
  if (state.saves > MEASURE_AFTER) measure(first);
  const rest = target === outer ? undefined : target.next;
  state.signal = null;
  state.next = null;
  state.scope = target.parent;
  // A stored continuation must not keep alive what is outside its handler.
  target.parent = null;
  target.next = null;
  target.owner = null;
  const code = (request.clause as Clause).code as GeneralCode;
  const hold = state.extent?.role.captured;
  const value = hold
    ? hold(code, first, inner, fuel - OVERHEAD)
    : code(request.argument, (given, left) => resume(first, inner, target, given, left), fuel - OVERHEAD);
  state.rest = rest;
  return value;
}

/**
 * Frames are shared between resumptions. Scopes are copied, since each resumption links them anew. But most
 * continuations hold one scope and are resumed once, so a lone scope that has no owner is taken as it is.
 */
export function resume(frames: Frame | null, inner: Scope, target: Scope, value: unknown, fuel: number): unknown {
  if (fuel < 0) return defer(resume, [frames, inner, target, value]);
  const outer = inner !== target || inner.owner ? makeScope(null, target.returned, target.clauses, -1) : inner;
  let top = outer;
  let previous: Scope | null = null;
  for (let scope = inner; scope !== target; scope = scope.parent as Scope) {
    const copy = makeScope(outer, scope.returned, scope.clauses, scope.hides);
    copy.next = scope.next;
    copy.owner = outer;
    scope.copied?.(copy);
    if (previous) previous.parent = copy;
    else top = copy;
    previous = copy;
  }
  outer.parent = state.scope;
  outer.owner = outer;
  outer.shortcuts = null;
  outer.stamp = 0;
  state.scope = top;
  return drive(outer, value, fuel - OVERHEAD, frames);
}

/** For an inline handler that is about to save its frame. Nothing says when a frame is dropped, so this is for good. */
export function guard(operation: Operation): void {
  if (state.last) operation.guards |= 1 << 29;
}

export function abort(operation: Operation, argument: unknown): unknown {
  let expected = operation.guards > 0;
  for (let scope = state.scope; scope && !expected; scope = scope.parent) {
    expected = clauseOf(scope.clauses, operation) !== null;
  }
  // Failing here, before the stack is gone, lets the error say where it comes from.
  return expected ? never(operation, argument) : operation.fallback(argument, operation);
}

/** For an inline handler: whether the pending signal is an abort that it takes. */
export function catches(operation: Operation): boolean {
  return state.last === null && request.operation === operation && request.hidden === 0;
}

/** Ends the pending abort, and gives its argument. */
export function caught(): unknown {
  state.signal = null;
  return request.argument;
}

function unwind(outer: Scope, frames: Frame | null, fuel: number): unknown {
  for (let frame = frames; frame; frame = frame.next) {
    if (frame.at >= 0) continue;
    const value = frame.code(null, frame, fuel - OVERHEAD);
    state.rest = frame.next;
    return value;
  }
  const operation = request.operation as Operation;
  const scope = state.scope as Scope;
  if (!scope.parent) return operation.fallback(caught(), operation);
  const found = request.hidden === 0 ? clauseOf(scope.clauses, operation) : null;
  request.hidden = Math.max(0, request.hidden + scope.hides);
  state.scope = scope.parent;
  const rest = scope === outer ? undefined : scope.next;
  let value: unknown = null;
  // Nothing could be given to a continuation, so a clause that takes one gets the fuel there too.
  if (found) value = (found.code as (...given: unknown[]) => unknown)(caught(), fuel - OVERHEAD, fuel - OVERHEAD);
  else if (scope === state.extent?.scope) value = scope.returned(null, fuel - OVERHEAD);
  state.rest = rest;
  return value;
}
