// Scopes that act when they are left: a `protect`, a running clean-up, a clause that holds either, a task, a call of
// tasks. They form a chain of their own, because a clause that runs in place cuts the chain of scopes, and must still
// belong to the task that asked.
import type { Fiber } from "./fibers.ts";
import { type GeneralCode, never, type Operation, OVERHEAD, request } from "./handlers.ts";
import { type Action, unnamed } from "./interruptions.ts";
import { drive, type Frame, makeScope, type Scope, state } from "./machine.ts";
import { empty } from "./shapes.ts";

/** An abort that has been set aside while a clean-up runs. */
export interface Unwinding {
  readonly operation: Operation;
  readonly argument: unknown;
  readonly hidden: number;
}

/** What one kind of extent does. `returned` and `unwound` run once it has been popped. */
export interface Role<Data> {
  returned(extent: Extent<Data>, value: unknown, fuel: number): unknown;
  unwound(extent: Extent<Data>, unwinding: Unwinding, fuel: number): unknown;
  /** Calls a clause that takes a continuation. */
  readonly captured: (code: GeneralCode, frames: Frame | null, inner: Scope, fuel: number) => unknown;
  /** Starts to unwind a cancelled fiber. Like `captured`, it is here so that only a bundle with extents holds it. */
  readonly stop: (reason: unknown) => null;
  /** Told when a continuation that holds it is resumed, which may be in another call. */
  reopened?(data: Data): void;
  /** Whether something must be done before it is dropped. */
  cleans?(data: Data): boolean;
  /** Whether cancellation must wait for it. */
  shields?(data: Data): boolean;
  /** Its data changes as it runs, so a continuation that holds it can be resumed only once. */
  readonly isOnce?: true;
}

export interface Extent<Data = unknown> {
  /** Empty for one that a run starts with, and so never leaves. */
  readonly role: Partial<Role<Data>>;
  readonly data: Data;
  scope: Scope;
  around: Extent | undefined;
  /** The innermost, which may be this extent. */
  fiber: Fiber | undefined;
  /** Set in a run that a clause of `handle` started, where the fiber is out of reach: does an action outside that run. */
  detour: ((action: Action) => unknown) | undefined;
}

/** Nothing takes it, so it runs every clean-up and is then thrown again. */
export const Failed: Operation = /* @__PURE__ */ unnamed();

/**
 * Ends at a task, or is thrown as its reason at the root. It returns `empty` so that it finds its way out of a run that
 * a clause of `handle` started to serve a clean-up, where the clause could catch an exception.
 */
export const Cancel: Operation = /* @__PURE__ */ unnamed(empty);

export function cancelling(reason: unknown): null {
  return never(Cancel, reason);
}

/** Turns an exception into an abort, if the innermost extent is one that the driver of `outer` will pop. */
function failed(outer: Scope, error: unknown): boolean {
  const own = state.extent?.scope;
  let scope = own?.parent && own;
  while (scope && scope !== outer) scope = scope.parent;
  if (!own || !scope) return false;
  state.scope = own;
  never(Failed, error);
  return true;
}

function isShielded(from: Extent | undefined): boolean {
  for (let extent = from; extent !== extent?.fiber; extent = extent?.around) {
    if (extent?.role.shields?.(extent.data)) return true;
  }
  return false;
}

export function unwindOn({ operation, argument, hidden }: Unwinding): null {
  never(operation, argument);
  request.hidden = hidden;
  return null;
}

/** An abort that pops the scope is still pending. */
function leave(value: unknown, fuel: number): unknown {
  const extent = state.extent as Extent;
  const role = extent.role as Role<unknown>;
  state.extent = extent.around;
  if (!state.signal) return role.returned(extent, value, fuel - OVERHEAD);
  const { operation, argument, hidden } = request;
  state.signal = null;
  return role.unwound(extent, { operation: operation as Operation, argument, hidden }, fuel);
}

/** Installs the scope of a new extent. */
export function extentScope(): Scope {
  const scope = makeScope(state.scope, leave, null, 0);
  scope.owner = scope;
  state.scope = scope;
  state.failed = failed;
  state.isShielded = isShielded;
  state.saves++;
  return scope;
}

export function open<Data>(role: Partial<Role<Data>>, data: Data, scope: Scope = extentScope()): Extent<Data> {
  const around = state.extent;
  const extent = { role, data, scope, around, fiber: around?.fiber, detour: around?.detour };
  state.extent = extent;
  return extent;
}

/** Runs `code` in the extent that was just opened. */
export function within<Given>(
  { scope }: Extent,
  code: (given: Given, fuel: number) => unknown,
  given: Given,
  fuel: number,
): unknown {
  let outcome: unknown = null;
  try {
    outcome = code(given, fuel - OVERHEAD);
  } catch (error) {
    failed(scope, error);
  }
  return drive(scope, outcome, fuel - OVERHEAD);
}
