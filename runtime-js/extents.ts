// Scopes that act when they are left: a `protect`, a running clean-up, a clause that holds either, a task, a call of
// tasks. They form a chain of their own, because a clause that runs in place cuts the chain of scopes, and must still
// belong to the task that asked.
import type { Fiber } from "./fibers.ts";
import { type GeneralCode, never, type Operation, OVERHEAD, request } from "./handlers.ts";
import { unnamed } from "./interruptions.ts";
import { drive, type Frame, makeScope, type Scope, state } from "./machine.ts";

/** An abort that has been set aside while a clean-up runs. */
export interface Unwinding {
  readonly operation: Operation;
  readonly argument: unknown;
  readonly hidden: number;
}

/** What one kind of extent does. `returned` and `unwound` run once it has been popped. */
export interface Role<Data> {
  returned(data: Data, value: unknown, fuel: number): unknown;
  unwound(data: Data, unwinding: Unwinding, fuel: number): unknown;
  /** Calls a clause that takes a continuation. Absent where no capture can pass. */
  readonly captured?: (code: GeneralCode, frames: Frame | null, inner: Scope, fuel: number) => unknown;
  /** Whether something must be done before it is dropped. */
  cleans?(data: Data): boolean;
  /** Whether cancellation must wait for it. */
  shields?(data: Data): boolean;
  /** It is the bottom of a fiber, which is its data. */
  readonly isBottom?: true;
  /** Its data changes as it runs, so a continuation that holds it can be resumed only once. */
  readonly isOnce?: true;
}

/** Nothing takes it, so it runs every clean-up and is then thrown again. */
const Failed = /* @__PURE__ */ unnamed();

export class Extent<Data = unknown> {
  declare around: Extent | undefined;
  declare readonly bottom: Extent<Fiber> | undefined;

  constructor(
    readonly role: Role<Data>,
    readonly data: Data,
    readonly scope: Scope,
  ) {
    this.around = state.extent;
    this.bottom = role.isBottom ? (this as Extent as Extent<Fiber>) : state.extent?.bottom;
  }

  /** Turns an exception into an abort, if this scope is one that the driver of `outer` will pop. */
  failed(outer: Scope, error: unknown): boolean {
    let scope: Scope | null = this.scope;
    while (scope && scope !== outer) scope = scope.parent;
    if (!scope) return false;
    state.scope = this.scope;
    never(Failed, error);
    return true;
  }

  unwound(fuel: number): unknown {
    const { operation, argument, hidden } = request;
    state.signal = null;
    state.extent = this.around;
    return this.role.unwound(this.data, { operation: operation as Operation, argument, hidden }, fuel);
  }
}

export function unwindOn({ operation, argument, hidden }: Unwinding): null {
  never(operation, argument);
  request.hidden = hidden;
  return null;
}

function leave(value: unknown, fuel: number): unknown {
  const { around, role, data } = state.extent as Extent;
  state.extent = around;
  return role.returned(data, value, fuel - OVERHEAD);
}

export function open<Data>(role: Role<Data>, data: Data): Extent<Data> {
  const scope = makeScope(state.scope, leave, null, 0);
  const extent = new Extent(role, data, scope);
  scope.owner = scope;
  state.scope = scope;
  state.extent = extent;
  state.saves++;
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
    state.extent?.failed(scope, error);
  }
  return drive(scope, outcome, fuel - OVERHEAD);
}
