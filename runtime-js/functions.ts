// Functions at the border. JavaScript sees all of a function's arguments at once; Eff sees them in groups.
import { bind, type Code, runWith, state } from "./machine.ts";
import { mismatch, type Shape, unknown } from "./shapes.ts";

export type Plain = (...args: unknown[]) => unknown;

/** Takes and gives JavaScript's values, but runs under the current handlers and may signal. */
export type Enter = (args: readonly unknown[], fuel: number) => unknown;

/** What a function that has left Eff knows about itself. */
export interface Entry {
  readonly enter: Enter;
  /** Tells one copy of the runtime from another. */
  readonly state: object;
  readonly launch?: Launch | undefined;
}

/** How a call starts that gives a promise or an iterator. Handlers that are put around the function keep it. */
export interface Launch {
  /** What cancels the call. Absent when it cannot wait for promises. */
  readonly signals?: readonly AbortSignal[] | undefined;
  readonly iterates?: true;
  start(enter: Enter, args: readonly unknown[]): unknown;
}

type Groups = readonly (readonly Shape[])[];

/** The words of stack allowed for one crossing, with the JavaScript function on its other side. */
const CROSSING = 200;

/** Null for a pure export, which is called as any other function is. */
export function entryOf(value: unknown): Entry | null | undefined {
  return (value as { eff?: Entry | null }).eff;
}

export function callable(enter: Enter, launch?: Launch): Plain {
  const call: Plain = (...args) => (launch ? launch.start(enter, args) : runWith(enter, args));
  return Object.defineProperty(call, "eff", { value: { enter, state, launch } });
}

/** An Eff function as JavaScript calls it. */
export function expose(
  name: string,
  groups: Groups,
  result: Shape,
  code: unknown,
  labels: readonly string[] = [],
): Plain {
  return callable((args, fuel) => {
    let count = 0;
    const cross = (shape: Shape): unknown =>
      shape.cross(args[count], { inward: true, where: `argument ${labels[count++] ?? count} of ${name}` });
    const given = groups.map((group) => group.map(cross));
    const from =
      (index: number): Code =>
      (value, left) => {
        const group = given[index];
        if (!group) return result.cross(value, { where: `the result of ${name}` });
        return bind((value as Plain)(...group, left - CROSSING), left, from(index + 1));
      };
    return from(0)(code, fuel);
  });
}

/** Before JavaScript is called. It may print, and may call Eff again, which must not count on stack that is in use. */
export function release(fuel: number): void {
  state.flush?.();
  state.fuel = Math.max(fuel - CROSSING, 10 * CROSSING);
}

/** Calls a function of JavaScript's. One that came from Eff is entered, so its operations reach the caller's handlers. */
export function invoke(callee: Plain, args: readonly unknown[], fuel: number): unknown {
  const entry = entryOf(callee);
  if (entry?.state === state && !entry.launch) return entry.enter(args, fuel - CROSSING);
  release(fuel);
  try {
    return callee(...args);
  } catch (error) {
    if (state.thrown) return state.thrown(error);
    throw error;
  }
}

/** Gives `next` what JavaScript gave back, or under `provideAsync` what that promises. */
export function settled(value: unknown, fuel: number, next: Code): unknown {
  const awaited = state.extent?.fiber?.data.awaited;
  return awaited ? awaited(value, fuel, next) : next(value, fuel);
}

/** What JavaScript gives back. Like `void` in TypeScript, a `unit` result may be anything. */
export function accept(shape: Shape, value: unknown, where: string): unknown {
  return shape.kind === "unit" ? undefined : shape.cross(value, { inward: true, where });
}

function adopt(callee: Plain, groups: Groups, result: Shape, where: string): Plain {
  const outward = { where: `an argument of ${where}` };
  const accepted: Code = (value) => accept(result, value, `the result of ${where}`);
  // At a type variable a promise is a value like any other.
  const finish: Code = result === unknown ? accepted : (value, fuel) => settled(value, fuel, accepted);
  const from =
    (index: number, earlier: readonly unknown[]): Plain =>
    (...given) => {
      const args = [...earlier, ...(groups[index] ?? []).map((shape, at) => shape.cross(given[at], outward))];
      const fuel = given.at(-1) as number;
      return index + 1 < groups.length ? from(index + 1, args) : bind(invoke(callee, args, fuel), fuel, finish);
    };
  return from(0, []);
}

export function arrow(groups: Groups, result: Shape, handler = false): Shape {
  return {
    kind: handler ? "handler" : "function",
    copies: true,
    cross(value, crossing) {
      if (!crossing.inward) return expose(`a function in ${crossing.where}`, groups, result, value);
      if (typeof value !== "function") mismatch(value, "a function", crossing);
      return adopt(value as Plain, groups, result, crossing.where);
    },
  };
}

/** A top-level value that is not a function. */
export function exposeValue(name: string, shape: Shape, value: unknown): unknown {
  return shape.cross(value, { where: name });
}
