// Continuations that hold extents. The clause that takes one runs under a guardian, which runs its clean-ups if the
// clause is left by an abort before it has resumed it.
import { cancelling, type Extent, Failed, open, type Role, unwindOn, within } from "./extents.ts";
import { type Clause, clause, type GeneralCode, never, type Operation, OVERHEAD, request, resume } from "./handlers.ts";
import { type Action, type Continuation, Interrupted, unnamed, Wait } from "./interruptions.ts";
import { bind, type Code, type Frame, fail, identity, type Resumption, type Scope, save, state } from "./machine.ts";

/** An extent of a continuation, with the number of scopes between it and the one before. */
interface Layer {
  readonly role: Extent["role"];
  readonly data: unknown;
  /** If it is a task, which is resumed only once and so is not copied. */
  readonly task: Extent | null;
  readonly distance: number;
}

/** Guardians that a suspension has passed, so that no driver ends at them; true once those under it were swept. */
const onHeap = /* @__PURE__ */ new WeakMap<Extent, boolean>();

/** The result of a continuation that was being dropped, and went on because it caught the failure of a clean-up. */
class Recovered {
  constructor(readonly result: unknown) {}
}

export class Held {
  isArmed = true;
  /** Takes what the continuation gives while it is being dropped, if a clean-up can make its handler return. */
  finish: Code = identity;

  constructor(
    readonly frames: Frame | null,
    readonly inner: Scope,
    readonly target: Scope,
    /** Innermost first. */
    readonly layers: readonly Layer[],
  ) {}

  holdsTasks(): boolean {
    return this.layers.some(({ role }) => role.isOnce);
  }

  /** Goes on from the continuation's top with `first`, which must reopen its extents. */
  enter(first: Resumption, value: unknown, fuel: number): unknown {
    if (!this.isArmed && this.holdsTasks()) fail("a continuation that holds running tasks was resumed twice");
    this.isArmed = false;
    const frame: Frame = { code: first, next: this.frames, at: 0, a: this, b: null, c: null, d: null };
    return resume(frame, this.inner, this.target, value, fuel);
  }

  /** Resumes it in a run that a clause of `handle` started. */
  cross(value: unknown, fuel: number): unknown {
    return escaping(this.enter(reopen, value, fuel));
  }

  /** Unwinds the continuation, and then calls `then` in place of its result. */
  drop(then: Code, fuel: number): unknown {
    const left = fuel - OVERHEAD;
    return bind(this.enter(abandon, then, left), left, this.finish);
  }

  /**
   * Guards it while an operation that interrupted it is served. If it is dropped then, its clean-ups are interrupted as
   * the rest of it was, so `complete` takes their outcome. Should they make it give a result, that goes to `recovered`.
   */
  wait(
    serve: (fuel: number) => unknown,
    answered: Code,
    complete: (outcome: unknown, fuel: number, next: Code) => unknown,
    recovered: Code,
    fuel: number,
  ): unknown {
    this.finish = (outcome, left) => complete(outcome, left, (result) => new Recovered(result));
    const answer = this.guard((_, left) => serve(left), undefined, fuel);
    return bind(answer, fuel, (given, left) =>
      given instanceof Recovered ? recovered(given.result, left) : answered(given, left),
    );
  }

  guard<Given>(code: (given: Given, fuel: number) => unknown, given: Given, fuel: number): unknown {
    sweep();
    const guardian = open(GUARDIAN, this);
    const outcome = within(guardian, code, given, fuel);
    if (outcome === null && state.signal && state.sealed === guardian.scope) onHeap.set(guardian, false);
    return outcome;
  }
}

/**
 * An abort that goes on after a clean-up may still have to pass handlers unseen. Those are outside the run that serves
 * the clean-up, so it is started again there.
 */
function escaping(outcome: unknown): unknown {
  if (outcome !== null || !state.signal) return outcome;
  const { operation, argument, hidden } = request;
  if (state.last || hidden === 0 || operation === Failed) return save(escaping, -1);
  state.signal = null;
  const goOn: Action = () => unwindOn({ operation: operation as Operation, argument, hidden });
  return new Interrupted(Wait, goOn, identity);
}

/** A clause that ends in `k ()` leaves a guardian with nothing to do, and a loop of them would pile these up. */
function sweep(): void {
  let child = state.extent;
  if (child?.role !== GUARDIAN || onHeap.get(child) !== false) return;
  onHeap.set(child, true);
  for (let next = child.around; next?.role === GUARDIAN && onHeap.has(next); next = child.around) {
    if ((next.data as Held).isArmed || next.scope.next || child.scope.parent !== next.scope) child = next;
    else {
      child.around = next.around;
      child.scope.parent = next.scope.parent;
    }
  }
}

function reopen(value: unknown, frame: Frame): unknown {
  const { layers } = frame.a as Held;
  let scope = state.scope as Scope;
  const scopes = layers.map(({ distance }) => {
    for (let count = 0; count < distance; count++) scope = scope.parent as Scope;
    return scope;
  });
  for (let index = layers.length; index-- > 0; ) {
    const { role, data, task } = layers[index] as Layer;
    const place = { scope: scopes[index] as Scope, around: state.extent };
    state.extent = task ? Object.assign(task, place) : open(role, data, place.scope);
    role.reopened?.(data);
    if (role === GUARDIAN) onHeap.set(state.extent, false);
  }
  return value;
}

/** The unwinding ends at the continuation's own handler, since that may capture a clean-up and resume it elsewhere. */
function abandon(then: unknown, frame: Frame): unknown {
  const Dropped = unnamed();
  const own = state.scope?.owner as Scope;
  const { clauses } = own;
  const last = clause(Dropped, never, then as Code);
  if (typeof clauses === "function") {
    const find = (operation: Operation): Clause | null => (operation === Dropped ? last : clauses(operation));
    // `handle` keeps facts of its own on such a function.
    own.clauses = Object.assign(find, clauses);
  } else own.clauses = { ...last, next: clauses };
  reopen(undefined, frame);
  return never(Dropped, undefined);
}

export function hold(code: GeneralCode, frames: Frame | null, inner: Scope, fuel: number): unknown {
  const { argument } = request;
  const target = request.target as Scope;
  const layers: Layer[] = [];
  let cleans = false;
  let { extent } = state;
  for (let scope: Scope | null = inner, distance = 0; scope && extent; scope = scope.parent, distance++) {
    if (scope !== extent.scope) continue;
    const { role, data } = extent;
    layers.push({ role, data, task: extent === extent.fiber ? extent : null, distance });
    cleans ||= role.cleans?.(data) ?? false;
    distance = 0;
    extent = extent.around;
  }
  if (layers.length === 0) return code(argument, (given, left) => resume(frames, inner, target, given, left), fuel);
  state.extent = extent;
  const held = new Held(frames, inner, target, layers);
  const k: Continuation = (given, left) => held.enter(reopen, given, left);
  if (!cleans) return code(argument, k, fuel);
  k.held = held;
  return held.guard((given, left) => code(given, k, left), argument, fuel);
}

const GUARDIAN: Role<Held> = {
  captured: hold,
  stop: cancelling,
  cleans: (held) => held.isArmed,
  // The clause serves a clean-up, which must not be cut short.
  shields: ({ isArmed, layers }) => isArmed && layers.some(({ role, data }) => role.shields?.(data)),
  returned: (_held, value) => value,
  unwound({ data: held }, unwinding, fuel) {
    if (!held.isArmed) return unwindOn(unwinding);
    const goOn: Action = () => unwindOn(unwinding);
    // Dropping it is not resuming it: another branch of a clause that is itself resumed twice drops it again.
    const dropped = held.holdsTasks() ? held : new Held(held.frames, held.inner, held.target, held.layers);
    dropped.finish = held.finish;
    return dropped.drop(goOn, fuel);
  },
};

/** What `discard k` calls, with a thunk for the result. */
export function discarder({ held }: Continuation): Code {
  return (then, fuel) => (held ? held.drop(then as Code, fuel) : (then as Code)(undefined, fuel - OVERHEAD));
}
