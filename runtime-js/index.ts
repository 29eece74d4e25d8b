// The public runtime: supplies a function from Eff with its operations.
import { entryOf } from "./functions.ts";
import { handling } from "./handle.ts";
import { state } from "./machine.ts";
import { type Methods, providing } from "./providers.ts";
import type { Handle, Provide, ProvideAsync } from "./types.ts";
import { WAITER } from "./waiting.ts";

export { UnhandledEffect } from "./operations.ts";
export type {
  AsyncProviders,
  Callback,
  Clauses,
  Effectful,
  OperationsOf,
  Outcome,
  Providers,
  Resume,
  Signature,
} from "./types.ts";

type Supplier = (effectful: unknown, methods: Methods) => unknown;

/** The output of `effc build` has a runtime of its own, and only that one can serve its functions. */
function homeOf(effectful: unknown): Readonly<Record<"provide" | "provideAsync" | "handle", Supplier>> | undefined {
  const theirs = typeof effectful === "function" ? entryOf(effectful)?.state : undefined;
  return theirs === state ? undefined : (theirs as { home?: ReturnType<typeof homeOf> } | undefined)?.home;
}

/** Answers a function's operations with plain functions, each named as its operation is. */
export const provide = ((effectful: unknown, providers: Methods) =>
  homeOf(effectful)?.provide(effectful, providers) ?? providing(effectful, providers)) as unknown as Provide;

/** As `provide`, but an answer may be a promise, which suspends the Eff code. The call gives a promise. */
export const provideAsync = ((effectful: unknown, providers: Methods) =>
  homeOf(effectful)?.provideAsync(effectful, providers) ??
  providing(effectful, providers, WAITER)) as unknown as ProvideAsync;

/** Handles a function's operations with clauses that may resume it any number of times. `return` maps its result. */
export const handle = ((effectful: unknown, clauses: Methods) =>
  homeOf(effectful)?.handle(effectful, clauses) ?? handling(effectful, clauses)) as unknown as Handle;
