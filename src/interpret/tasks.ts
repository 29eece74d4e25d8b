// The scheduler. A call of tasks runs each on top of its own stack. When all are asleep, the task that the call is in
// sleeps too, until the earliest of their timers.
import { Heap } from "../../runtime-js/heap.ts";
import { present } from "../invariant.ts";
import { apply } from "./continuations.ts";
import {
  andThen,
  type Control,
  capture,
  give,
  type Handler,
  type Layers,
  type Link,
  type Machine,
  type Native,
  push,
  reinstall,
} from "./stack.ts";
import { type Clock, precedes, rewind, startTimer, type Timer, waitOut } from "./timers.ts";
import { unwind } from "./unwind.ts";
import { type Datum, type List, NIL, RunError } from "./values.ts";

export interface Task {
  readonly group: Group;
  readonly index: number;
  isCancelled: boolean;
  /** Set while it sleeps. */
  asleep: Sleep | null;
}

interface Sleep {
  readonly task: Task;
  readonly timer: Timer;
  readonly layers: Layers;
}

export interface Group {
  readonly limit: bigint;
  readonly races: boolean;
  readonly clock: Clock;
  readonly tasks: Task[];
  readonly results: Datum[];
  readonly sleeps: Heap<Sleep>;
  readonly body: Datum;
  unstarted: List;
  live: number;
  /** Null until it closes; then how many tasks have been cancelled. */
  cancelled: number | null;
}

function shields(handler: Handler): boolean {
  if (handler.kind === "guardian")
    return handler.held.isArmed && handler.held.layers.some((layer) => shields(layer.handler));
  return handler.kind === "cleaning" || (handler.kind === "group" && handler.group.cancelled !== null);
}

/** The task that is running, even from inside a clause whose handler is outside it. */
function running({
  handlers,
}: Machine): { readonly link: Link; readonly task: Task; readonly mustStop: boolean } | null {
  let isShielded = false;
  for (let link = handlers; link; link = link.outer) {
    const { handler } = link;
    if (handler.kind === "task") return { link, task: handler.task, mustStop: handler.task.isCancelled && !isShielded };
    isShielded ||= shields(handler);
  }
  return null;
}

function stop(machine: Machine): Control {
  return unwind(machine, { kind: "cancel" }, 0);
}

/** Goes on after a clean-up, for which a cancellation may have been waiting. */
export function giving(value: Datum): Native {
  return (machine) => (machine.hasCancelled && running(machine)?.mustStop ? stop(machine) : give(value));
}

function waitFor(machine: Machine, timer: Timer): Control {
  const current = running(machine);
  if (current?.mustStop) return stop(machine);
  if (current) {
    const { task, link } = current;
    task.asleep = { task, timer, layers: capture(machine, link) };
    task.group.sleeps.add(task.asleep);
  } else waitOut(timer);
  return give(null);
}

export function sleep(machine: Machine, milliseconds: number): Control {
  return waitFor(machine, startTimer(rewind(machine.world.clock), milliseconds));
}

function wake(machine: Machine, { task, layers }: Sleep): Control {
  task.asleep = null;
  reinstall(machine, layers);
  return giving(null)(machine, null);
}

export function endTask({ group }: Task): void {
  group.live--;
  group.clock.tasks--;
}

export function taskReturned(task: Task, value: Datum): void {
  const { group, index } = task;
  endTask(task);
  if (group.cancelled === null) group.results[group.races ? 0 : index] = value;
}

/** Does the next thing, and comes back. */
function schedule(machine: Machine, group: Group): Control {
  const { unstarted, cancelled, tasks, sleeps } = group;
  const isWon = group.races && group.results.length > 0;
  if (cancelled === null ? isWon || (group.live === 0 && unstarted.kind === "nil") : group.live === 0)
    return give(null);
  andThen(machine, (inner) => schedule(inner, group));
  if (cancelled === null && machine.hasCancelled && running(machine)?.mustStop) return stop(machine);
  if (cancelled === null && unstarted.kind === "cons" && group.live < group.limit) {
    const task: Task = { group, index: tasks.length, isCancelled: false, asleep: null };
    tasks.push(task);
    group.unstarted = unstarted.tail;
    group.live++;
    group.clock.tasks++;
    push(machine, { kind: "task", task });
    return apply(machine, group.body, [unstarted.head]);
  }
  const victim = cancelled === null ? undefined : tasks[cancelled];
  if (victim) {
    group.cancelled = victim.index + 1;
    victim.isCancelled = machine.hasCancelled = true;
    const { asleep } = victim;
    return asleep && !asleep.layers.some(({ handler }) => shields(handler)) ? wake(machine, asleep) : give(null);
  }
  for (let least = sleeps.least(); least && least.task.asleep !== least; least = sleeps.least()) sleeps.removeLeast();
  const earliest = present(sleeps.least(), "sleeping task");
  andThen(machine, (inner) => wake(inner, earliest));
  return waitFor(machine, earliest.timer);
}

/** Cancels the tasks that are left and waits for them. If one of them aborts meanwhile, it is called again. */
export function close(machine: Machine, group: Group, next: Native): Control {
  group.cancelled ??= 0;
  andThen(machine, next);
  push(machine, { kind: "group", group });
  // From the machine's loop, since cancelling a task closes the calls inside it, however deep they nest.
  andThen(machine, (inner) => schedule(inner, group));
  return give(null);
}

export function groupReturned(machine: Machine, group: Group): Control {
  if (group.cancelled !== null) return give(null);
  const results = group.results.reduceRight<List>((tail, head) => ({ kind: "cons", head, tail }), NIL);
  return group.live === 0 ? give(results) : close(machine, group, giving(results));
}

export function runTasks(machine: Machine, limit: bigint, races: boolean, body: Datum, unstarted: List): Control {
  if (limit < 1n) throw new RunError("Task.map: the limit must be positive");
  if (races && unstarted.kind === "nil") throw new RunError("Task.race: there are no tasks");
  const clock = rewind(machine.world.clock);
  const sleeps = new Heap<Sleep>((one, other) => precedes(one.timer, other.timer));
  const group: Group = {
    limit,
    races,
    clock,
    tasks: [],
    results: [],
    sleeps,
    body,
    unstarted,
    live: 0,
    cancelled: null,
  };
  push(machine, { kind: "group", group });
  return schedule(machine, group);
}
