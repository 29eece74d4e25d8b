// The rest of a computation, kept on the heap and never changed.
import type { Span } from "../diagnostics/span.ts";
import type { Variable } from "../ir/name.ts";
import type { Block, Handle } from "../ir/term.ts";
import { RunError, type Scope } from "./values.ts";

/** The binds that wait for a value, innermost first, as far as the nearest handler. */
export type Binds = (Bind & { readonly outer: Binds; readonly depth: number }) | null;

type Bind =
  /** `let variable = [] in`, followed by the block from its step `next`. */
  | {
      readonly kind: "let";
      readonly variable: Variable;
      readonly block: Block;
      readonly next: number;
      readonly scope: Scope;
    }
  /** The end of a "tail" clause. */
  | { readonly kind: "resume"; readonly continuation: Continuation };

/** What the operations of a computation go to. `check` takes them all. */
type Handler =
  | { readonly kind: "handle"; readonly handle: Handle; readonly scope: Scope }
  | { readonly kind: "check"; readonly at: Span };

/** The handlers in force, innermost first, each with the binds that wait for its result. */
export type Handlers = {
  readonly handler: Handler;
  readonly binds: Binds;
  readonly outer: Handlers;
  readonly depth: number;
} | null;

/** The `k` of `op(v, k)`: outermost first, each handler that the operation met and the binds just inside it. */
export interface Continuation {
  readonly kind: "continuation";
  readonly layers: readonly { readonly handler: Handler; readonly binds: Binds }[];
}

/** Twenty times what the language promises, and well short of filling Node's heap. */
const MAX_DEPTH = 2_000_000;

/** The depth of one more bind or handler. */
export function deeper(binds: Binds, handlers: Handlers): number {
  const depth = (binds?.depth ?? 0) + 1;
  if (depth + (handlers?.depth ?? 0) > MAX_DEPTH) throw new RunError("stack overflow: the recursion is too deep");
  return depth;
}

export function install(handler: Handler, binds: Binds, outer: Handlers): Handlers {
  return { handler, binds, outer, depth: deeper(binds, outer) + (outer?.depth ?? 0) };
}
