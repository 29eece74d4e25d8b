// Fine-grain call-by-value without types: what desugaring makes, the interpreter runs and the optimiser rewrites.
// Sequences and list literals are arrays, so that length never becomes depth.

import type { Span } from "../diagnostics/span.ts";
import type { External } from "./external.ts";
import type { Name, Variable } from "./name.ts";
import type { Constant, Pattern } from "./pattern.ts";
import type { Primitive } from "./primitive.ts";

/**
 * `handler CLAUSES` is `fun thunk -> handle thunk () with CLAUSES`, and `with h handle e` is `h (fun () -> e)`,
 * with `handler` set on the function and on the application so that the two kinds keep distinct types.
 */
export interface Lambda {
  readonly kind: "lambda";
  readonly at: Span;
  readonly parameters: readonly Variable[];
  readonly body: Block;
  readonly handler: boolean;
}

export type Value =
  | Lambda
  | ({ readonly at: Span } & (
      | { readonly kind: "variable"; readonly variable: Variable }
      | { readonly kind: "global"; readonly name: Name }
      | { readonly kind: "constant"; readonly constant: Constant }
      | { readonly kind: "tuple"; readonly items: readonly Value[] }
      /** `a :: b :: rest`, or `[a; b]` when `rest` is null. With a `rest` there is at least one item. */
      | { readonly kind: "list"; readonly items: readonly Value[]; readonly rest: Value | null }
      | { readonly kind: "construct"; readonly type: Name; readonly tag: number; readonly argument: Value | null }
      /** Every field, as declared. */
      | { readonly kind: "record"; readonly type: Name; readonly fields: readonly Value[] }
    ));

export interface Case {
  readonly pattern: Pattern;
  readonly body: Block;
}

/** A handler has one clause for each of its operations; several written ones become a `match` in the body. */
export interface Clause {
  readonly operation: Name;
  readonly parameter: Variable;
  /**
   * The continuation. Only the optimiser writes the other two: with "tail" the body's result is the operation's
   * result, and with "never" the body's result is the handler's.
   */
  readonly resume: Variable | "tail" | "never";
  readonly body: Block;
}

export interface Handle {
  readonly kind: "handle";
  readonly at: Span;
  readonly body: Block;
  readonly clauses: readonly Clause[];
  /** The value clause. `finally` is a step after the whole handling. */
  readonly parameter: Variable;
  readonly returned: Block;
  /** A cell that only the clauses use, and of which each resumption gets a copy. Only the optimiser's last step writes it. */
  readonly cell?: Value;
}

export type Computation =
  | Handle
  | ({ readonly at: Span } & (
      | { readonly kind: "return"; readonly value: Value }
      | { readonly kind: "apply"; readonly callee: Value; readonly args: readonly Value[]; readonly handler: boolean }
      | { readonly kind: "primitive"; readonly primitive: Primitive; readonly args: readonly Value[] }
      | { readonly kind: "perform"; readonly operation: Name; readonly argument: Value }
      /** An operation whose nearest handler is known never to resume it. Has any type. Only the optimiser writes it. */
      | { readonly kind: "abort"; readonly operation: Name; readonly argument: Value }
      /** Some case always matches: desugaring ends the cases with `_ -> fail` unless the last is irrefutable.
       * No cases at all match `empty`. `if` is a match on `true` and then `_`. */
      | { readonly kind: "match"; readonly scrutinee: Value; readonly cases: readonly Case[] }
      | { readonly kind: "check"; readonly body: Block }
      /** No case matched. Has any type, so it also stands for an expression that has been reported as wrong. */
      | { readonly kind: "fail" }
    ));

export interface Binding {
  readonly variable: Variable;
  readonly lambda: Lambda;
}

export type Step =
  | { readonly kind: "let"; readonly variable: Variable; readonly computation: Computation }
  /** The pattern is irrefutable. */
  | { readonly kind: "unpack"; readonly pattern: Pattern; readonly value: Value }
  | { readonly kind: "rec"; readonly bindings: readonly Binding[] };

export interface Block {
  readonly steps: readonly Step[];
  readonly result: Computation;
}

/** The unit of inference, optimisation and caching. A top-level item is one or more of these. */
export type Definition =
  /** Functions, generalised together. They call themselves and each other through their variables. */
  | { readonly kind: "functions"; readonly at: Span; readonly members: readonly (Binding & { readonly name: Name })[] }
  /**
   * Anything else. It is `general` when the source is a syntactic value, or one variable of a pattern matched
   * against such a value; the body then performs nothing and may be run any number of times.
   */
  | {
      readonly kind: "value";
      readonly at: Span;
      readonly name: Name;
      readonly body: Block;
      readonly general: boolean;
      /** Set when the host gives the value. The body then only stands in for it. */
      readonly external?: External;
    };

export function isGeneral(definition: Definition): boolean {
  return definition.kind === "functions" || definition.general;
}

export function definedNames(definition: Definition): readonly Name[] {
  return definition.kind === "functions" ? definition.members.map((member) => member.name) : [definition.name];
}
