// `provide`: a handler whose clauses are plain functions, and so run in place.

import { accept, callable, type Enter, entryOf, invoke, type Launch, type Plain } from "./functions.ts";
import { type Clause, clause, install, type Operation } from "./handlers.ts";
import { host, tail } from "./in-place.ts";
import { bind, type Code, drive, state } from "./machine.ts";
import { answerShape } from "./polymorphic.ts";
import type { Shape } from "./shapes.ts";

export type Methods = Readonly<Record<string, unknown>>;

/** Also finds a class's methods, which keep their `this`. */
export function methodOf(methods: Methods, name: string): Plain | null {
  const method = methods[name];
  if (typeof method !== "function") return null;
  return entryOf(method) ? (method as Plain) : method.bind(methods);
}

interface Layer {
  readonly caller: string;
  readonly launch?: ((inner: Launch | undefined) => Launch) | undefined;
  /** The clause for an operation that has a method. */
  clause(performed: Operation, method: Plain): Clause;
  readonly returned?: Code;
}

/** `effectful` under one more handler, which finds its clauses by the operations' names. */
export function wrap(effectful: unknown, methods: Methods, layer: Layer): Plain {
  const refuse = (problem: string): never => {
    throw new TypeError(`${layer.caller}: ${problem}`);
  };
  const entry = typeof effectful === "function" ? entryOf(effectful) : undefined;
  if (entry === undefined) refuse("the first argument must be a function from Eff");
  if (entry && entry.state !== state) refuse("the first argument is from another runtime");
  if (Object(methods) !== methods) refuse("the second argument must be an object");
  for (const [name, method] of Object.entries(methods)) {
    if (/^[A-Z]|^return$/.test(name) && method !== undefined && typeof method !== "function")
      refuse(`${name} must be a function`);
  }
  const inner: Enter = entry?.enter ?? ((args) => (effectful as Plain)(...args));
  const known = new Map<Operation, Clause | null>();
  const find = (performed: Operation): Clause | null => {
    let found = known.get(performed);
    if (found === undefined) {
      const method = "private" in performed ? null : methodOf(methods, performed.name);
      found = method && layer.clause(performed, method);
      known.set(performed, found);
    }
    return found;
  };
  const enter: Enter = (args, fuel) => drive(install(find, layer.returned), inner(args, fuel - 100), fuel - 100);
  return callable(enter, layer.launch?.(entry?.launch) ?? entry?.launch);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

/** Where `provide` and `provideAsync` differ, so that each is bundled without the other. */
export interface Manner extends Pick<Layer, "caller" | "launch"> {
  invoke: typeof invoke;
  awaited(answer: unknown, fuel: number, next: Code, where: string): unknown;
}

export const AT_ONCE: Manner = {
  caller: "provide",
  invoke,
  awaited(answer, fuel, next, where) {
    if (isThenable(answer)) throw new TypeError(`${where} is a promise, which needs provideAsync`);
    return next(answer, fuel);
  },
};

export function providing(effectful: unknown, providers: Methods, manner: Manner): Plain {
  return wrap(effectful, providers, {
    ...manner,
    clause(performed, provider): Clause {
      const outward = { where: `the argument of ${performed.name}` };
      const where = `the answer to ${performed.name}`;
      const taking = (shape: Shape): Code => {
        const finish: Code = (answer) => accept(shape, answer, where);
        return (answer, fuel) => manner.awaited(answer, fuel, finish, where);
      };
      const answered = taking(performed.result);
      const code: Code = (argument, fuel) => {
        const shape = answerShape(performed, argument);
        const answer = manner.invoke(provider, [performed.argument.cross(argument, outward)], fuel);
        return bind(answer, fuel, shape === performed.result ? answered : taking(shape));
      };
      return clause(performed, entryOf(provider) ? tail : host, code);
    },
  });
}
