// The scheduler. A call of tasks runs each on top of its own scopes, so the handlers around it serve them all. When all
// are parked, it parks the fiber that it is in, with the earliest of their timers.
import { giving } from "./clean-up.ts";
import { Cancel, cancelling, extentScope, open, type Role, unwindOn, within } from "./extents.ts";
import { cancel, type Fiber, makeFiber, mustStop, type Owner, proceed, stop, wake } from "./fibers.ts";
import { OVERHEAD } from "./handlers.ts";
import { Heap } from "./heap.ts";
import { hold } from "./holding.ts";
import { type List, list } from "./lists.ts";
import { bind, type Code, type Frame, fail, save, state, suspend } from "./machine.ts";
import { type Clock, clockHere, Timer, waitFor } from "./timers.ts";

interface Sleeper {
  readonly timer: Timer;
  readonly task: Fiber;
}

function wakesFirst(one: Sleeper, other: Sleeper): boolean {
  return one.timer.precedes(other.timer);
}

class Group implements Owner {
  /** Those that have started, each until it ends. */
  readonly tasks: (Fiber | null)[] = [];
  readonly results: unknown[] = [];
  live = 0;
  /** Null until it closes; then how many tasks have been cancelled. */
  cancelled: number | null = null;
  isWon = false;
  ready: Fiber[] = [];
  served = 0;
  sleepers: Heap<Sleeper> | null = null;
  /** The fiber that it is in, while that is parked for it. */
  waiter: Fiber | undefined = undefined;
  readonly clock: Clock = clockHere();
  awaited: Owner["awaited"] = undefined;
  fresh: Owner["fresh"] = undefined;

  constructor(
    readonly limit: number,
    readonly races: boolean,
    readonly body: Code,
    public unstarted: List,
  ) {}

  /** Its tasks can await if the fiber that it now runs in can. */
  inherit(): void {
    const around = state.extent?.fiber?.data;
    if (this.awaited === around?.awaited) return;
    this.awaited = around?.awaited;
    this.fresh = around?.fresh;
  }

  sleeps(task: Fiber, timer: Timer): void {
    if (timer === task.queued) return;
    task.queued = timer;
    this.sleepers ??= new Heap(wakesFirst);
    this.sleepers.add({ timer, task });
  }

  /** Wakes the fibers around it in a loop, since calls of tasks may nest deeper than the stack. */
  woken(task: Fiber): void {
    let waiter = this.enqueue(task);
    while (waiter?.isParked && waiter.data instanceof Group) {
      waiter.isParked = false;
      waiter = waiter.data.enqueue(waiter);
    }
    if (waiter) wake(waiter, undefined, false);
  }

  /** Gives the fiber that was parked for it. */
  enqueue(task: Fiber): Fiber | undefined {
    const { waiter } = this;
    // The promise took real time.
    this.clock.now = -Infinity;
    this.ready.push(task);
    this.waiter = undefined;
    return waiter;
  }

  ended(task: Fiber, returned: boolean, value?: unknown): void {
    this.tasks[task.index] = null;
    this.live--;
    this.clock.tasks--;
    if (!returned) task.controller?.abort();
    else if (this.cancelled === null) {
      this.results[this.races ? 0 : task.index] = value;
      this.isWon = this.races;
    }
  }

  start(items: NonNullable<List>, fuel: number): unknown {
    const task = makeFiber<Group>(TASK, this, extentScope());
    task.around = state.extent;
    state.extent = task;
    this.unstarted = items.tail;
    task.index = this.tasks.push(task) - 1;
    if (!this.races) this.results.push(undefined);
    this.live++;
    this.clock.tasks++;
    return within(task, this.body, items.head, fuel);
  }

  /** Entries are left in the heap when their task stops waiting for them. */
  earliest(): Sleeper | null {
    for (let least = this.sleepers?.least(); least; least = this.sleepers?.least()) {
      if (least.task.timer === least.timer) return least;
      if (least.task.queued === least.timer) least.task.queued = null;
      this.sleepers?.removeLeast();
    }
    return null;
  }

  nextReady(): Fiber | null {
    while (this.served < this.ready.length) {
      const task = this.ready[this.served++] as Fiber;
      if (task.top && !task.isParked) return task;
    }
    if (this.served > 0) this.ready = [];
    this.served = 0;
    return null;
  }

  /** Does the next thing. `last` is what the one before gave, which is a timer if it waited for one. */
  turn(last: unknown, fuel: number): unknown {
    this.waiter = undefined;
    if (last instanceof Timer) {
      const { task } = this.earliest() as Sleeper;
      task.value = last;
      return run(task, fuel);
    }
    if (this.cancelled === null) {
      if (mustStop()) return stop();
      if (this.unstarted && this.live < this.limit) return this.start(this.unstarted, fuel);
    } else if (this.cancelled < this.tasks.length) {
      const task = this.tasks[this.cancelled++];
      return task && cancel(task, state.extent?.fiber?.reason) ? run(task, fuel) : undefined;
    }
    const task = this.nextReady();
    if (task) return run(task, fuel);
    this.waiter = state.extent?.fiber;
    return waitFor(this.earliest()?.timer ?? null);
  }

  isOver(): boolean {
    return this.cancelled === null ? this.isWon || (this.live === 0 && !this.unstarted) : this.live === 0;
  }
}

/** Runs a task on top of the current scopes. */
function run(task: Fiber, fuel: number): unknown {
  const { scope } = task;
  // Storing an object costs more than comparing it, and these are mostly unchanged.
  if (scope.parent !== state.scope) {
    state.evidence?.forget();
    scope.parent = state.scope;
  }
  if (scope.owner !== scope) scope.owner = scope;
  if (task.around !== state.extent) task.around = state.extent;
  scope.next = null;
  task.isParked = false;
  return proceed(task, fuel);
}

function schedule(group: Group, fuel: number, first?: unknown): unknown {
  if (fuel < 0) {
    suspend(true);
    return save(scheduleOn, 0, group, first);
  }
  group.inherit();
  for (let last = first; !group.isOver(); ) {
    last = group.turn(last, fuel - OVERHEAD);
    if (last === null && state.signal) return save(scheduleOn, 0, group);
  }
  return undefined;
}

function scheduleOn(last: unknown, frame: Frame, fuel: number): unknown {
  return schedule(frame.a as Group, fuel, frame.b ?? last);
}

/** Cancels the tasks that are left and waits for them. If one of them aborts meanwhile, it is called again. */
function close(group: Group, fuel: number, next: Code): unknown {
  group.cancelled ??= 0;
  return bind(within(open(GROUP, group), schedule, group, fuel), fuel, next);
}

const TASK: Role<Group> = {
  captured: hold,
  stop: cancelling,
  returned: (task, value) => task.data.ended(task as Fiber<Group>, true, value),
  unwound(task, unwinding) {
    task.data.ended(task as Fiber<Group>, false);
    return unwinding.operation === Cancel ? undefined : unwindOn(unwinding);
  },
};

const GROUP: Role<Group> = {
  isOnce: true,
  captured: hold,
  stop: cancelling,
  reopened: (group) => group.inherit(),
  cleans: () => true,
  shields: (group) => group.cancelled !== null,
  returned({ data: group }, _, fuel) {
    if (group.cancelled !== null) return undefined;
    const results = list(group.results);
    return group.live === 0 ? results : close(group, fuel, giving(results));
  },
  unwound: ({ data: group }, unwinding, fuel) =>
    group.live === 0 ? unwindOn(unwinding) : close(group, fuel, () => unwindOn(unwinding)),
};

export function tasks(limit: number, races: boolean, body: Code, items: List, fuel: number): unknown {
  if (limit < 1) fail("Task.map: the limit must be positive");
  if (races && !items) fail("Task.race: there are no tasks");
  const group = new Group(limit, races, body, items);
  return within(open(GROUP, group), schedule, group, fuel);
}
