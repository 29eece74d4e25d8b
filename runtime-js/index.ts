// The public runtime: supplies a function from Eff with its operations.
import { signalHere } from "./fibers.ts";
import { entryOf } from "./functions.ts";
import { handling } from "./handle.ts";
import { iterating } from "./iterate.ts";
import { state } from "./machine.ts";
import { otherRuntimes } from "./others.ts";
import { AT_ONCE, type Methods, providing } from "./providers.ts";
import type { Handle, Iterate, Provide, ProvideAsync, Signal } from "./types.ts";
import { waiting } from "./waiting.ts";

export { UnhandledEffect } from "./operations.ts";
export type {
  AsyncProviders,
  Callback,
  Clauses,
  Effectful,
  Generic,
  OperationsOf,
  Outcome,
  Performs,
  Providers,
  Resume,
  Signature,
  Some,
  Unchecked,
} from "./types.ts";

type Supplier = (effectful: unknown, ...rest: readonly unknown[]) => unknown;
type Home = Readonly<Record<"provide" | "provideAsync" | "handle" | "iterate" | "iterateAsync", Supplier>>;

/** The output of `effc build` has a runtime of its own, and only that one can serve its functions. */
function homeOf(effectful: unknown): Home | undefined {
  const theirs = typeof effectful === "function" ? entryOf(effectful)?.state : undefined;
  return theirs === state ? undefined : (theirs as { home?: Home } | undefined)?.home;
}

/** Answers a function's operations with plain functions, each named as its operation is. */
export const provide = ((effectful: unknown, providers: Methods) =>
  homeOf(effectful)?.provide(effectful, providers) ?? providing(effectful, providers, AT_ONCE)) as unknown as Provide;

/** As `provide`, but an answer may be a promise, which suspends the Eff code. The call gives a promise, and `signal` cancels it. */
export const provideAsync = ((effectful: unknown, providers: Methods, options?: { readonly signal?: AbortSignal }) =>
  homeOf(effectful)?.provideAsync(effectful, providers, options) ??
  providing(effectful, providers, waiting(options?.signal))) as unknown as ProvideAsync;

/** Handles a function's operations with clauses that may resume it any number of times. `return` maps its result. */
export const handle = ((effectful: unknown, clauses: Methods) =>
  homeOf(effectful)?.handle(effectful, clauses) ?? handling(effectful, clauses)) as unknown as Handle;

/** A function that gives a lazy iterator of one operation's arguments. Leaving the loop early cancels the call. */
export const iterate = ((effectful: unknown, operation: string) =>
  homeOf(effectful)?.iterate(effectful, operation) ??
  iterating(effectful, operation, false)) as unknown as Iterate<false>;

/** As `iterate`, for `for await`. The code may wait for promises and timers. */
export const iterateAsync = ((effectful: unknown, operation: string) =>
  homeOf(effectful)?.iterateAsync(effectful, operation) ??
  iterating(effectful, operation, true)) as unknown as Iterate<true>;

/** For a provider, before its first `await`: a signal that fires when the call or the task that asked is cancelled. */
export function currentSignal(): Signal {
  let signal = signalHere();
  for (const theirs of otherRuntimes()) signal ??= theirs();
  if (!signal) throw new Error("currentSignal: call it in a provider, before the first await");
  return signal;
}
