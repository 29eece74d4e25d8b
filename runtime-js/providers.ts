// `provide` and `provideAsync`: handlers whose clauses are plain functions, and so run in place.
import { accept, callable, type Enter, type Entry, entryOf, invoke, type Plain } from "./functions.ts";
import { type Clause, clause, GENERAL, install, LEAF, type Operation, perform, TAIL } from "./handlers.ts";
import { bind, type Code, drive, fail, run, state } from "./machine.ts";
import { operation } from "./operations.ts";
import { unknown } from "./shapes.ts";

/** Performed with a promise, to suspend the whole call until it settles. */
export const Wait: Operation = /* @__PURE__ */ operation("(a promise)", unknown, unknown, () =>
  fail("a promise cannot be awaited here"),
);

/** What a run gives when an operation has to be served from outside it. */
export class Interrupted {
  constructor(
    readonly operation: Operation,
    readonly argument: unknown,
    readonly resume: Code,
  ) {}
}

export function interrupting(performed: Operation): Clause {
  return clause(performed, GENERAL, (argument: unknown, resume: Code) => new Interrupted(performed, argument, resume));
}

/** Goes on from a run that may be waiting for a promise. The runs share no state, so any number may be in flight. */
export async function settle(first: unknown): Promise<unknown> {
  let outcome = first;
  while (outcome instanceof Interrupted) {
    const { argument, resume } = outcome;
    const answer = await argument;
    outcome = run((fuel) => resume(answer, fuel));
  }
  return outcome;
}

function waiting(enter: Enter): Plain {
  const call: Plain = async (...args) =>
    settle(run((fuel) => drive(install(interrupting(Wait)), enter(args, fuel), fuel)));
  return Object.defineProperty(call, "eff", { value: { enter, state, waits: true } satisfies Entry });
}

export type Methods = Readonly<Record<string, unknown>>;

/** Also finds a class's methods, which keep their `this`. */
export function methodOf(methods: Methods, name: string): Plain | null {
  const method = methods[name];
  if (typeof method !== "function") return null;
  return entryOf(method) ? (method as Plain) : method.bind(methods);
}

export interface Layer {
  readonly caller: string;
  readonly waits: boolean;
  /** The clause for an operation that has a method. */
  clause(performed: Operation, method: Plain): Clause;
  readonly returned?: Code;
}

/** `effectful` under one more handler, which finds its clauses by the operations' names. */
export function wrap(effectful: unknown, methods: Methods, layer: Layer): Plain {
  if (typeof effectful !== "function") throw new TypeError(`the first argument of ${layer.caller} must be a function`);
  if (Object(methods) !== methods) throw new TypeError(`the second argument of ${layer.caller} must be an object`);
  for (const [name, method] of Object.entries(methods)) {
    const isWrong = /^[A-Z]|^return$/.test(name) && method !== undefined && typeof method !== "function";
    if (isWrong) throw new TypeError(`${name} in the second argument of ${layer.caller} must be a function`);
  }
  const entry = entryOf(effectful);
  if (!entry)
    throw new TypeError(`the first argument of ${layer.caller} must be a function from Eff, not one that calls it`);
  if (entry.state !== state)
    throw new TypeError(`${layer.caller} and its function come from two copies of the runtime`);
  const known = new Map<Operation, Clause | null>();
  const find = (performed: Operation): Clause | null => {
    if (!known.has(performed)) {
      const method = methodOf(methods, performed.name);
      known.set(performed, method && layer.clause(performed, method));
    }
    return known.get(performed) ?? null;
  };
  const enter: Enter = (args, fuel) => drive(install(find, layer.returned), entry.enter(args, fuel - 100), fuel - 100);
  return layer.waits || entry.waits ? waiting(enter) : callable(enter);
}

/** Marks the clauses made here, which work the same wherever they are called from. */
export interface Provided extends Clause {
  readonly provided?: true;
}

function isThenable(value: unknown): boolean {
  return typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

export function providing(effectful: unknown, providers: Methods, waits: boolean): Plain {
  return wrap(effectful, providers, {
    caller: waits ? "provideAsync" : "provide",
    waits,
    clause(performed, provider): Provided {
      const outward = { inward: false, where: `the argument of ${performed.name}` };
      const where = `the answer to ${performed.name}`;
      const finish: Code = (answer) => accept(performed.result, answer, where);
      const answered: Code = (answer, fuel) => {
        if (!isThenable(answer)) return finish(answer, fuel);
        if (!waits) throw new TypeError(`${where} is a promise, which needs provideAsync`);
        return bind(perform(Wait, answer, fuel), fuel, finish);
      };
      const code: Code = (argument, fuel) =>
        bind(invoke(provider, [performed.argument.cross(argument, outward)], fuel), fuel, answered);
      return { ...clause(performed, waits || entryOf(provider) ? TAIL : LEAF, code), provided: true };
    },
  });
}
