// First-order code with structured jumps: what a definition becomes before it is printed.
// A list of statements never runs off its end: the last is a jump, a return, a tail call or a loop.
import type { Span } from "../../diagnostics/span.ts";
import type { Js, Local } from "./tree.ts";

/** Whether a call can give a signal instead of a value. One that only aborts leaves no frame to save. */
export type Signals = "none" | "abort" | "any";

/** What callers know of a function. Those whose signals are "any" take fuel. */
export interface Behaviour {
  readonly signals: Signals;
  /** Bounds the stack of a function that takes no fuel. */
  readonly height: number;
}

export const UNKNOWN: Behaviour = { signals: "any", height: 0 };

export interface Label {
  readonly id: number;
  readonly loops: boolean;
  /** Every jump gives them all. */
  readonly parameters: readonly Local[];
}

export interface Call {
  readonly at: Span;
  readonly code: Js;
  readonly args: readonly Js[];
  /** A routine of the same definition, or what is known of anything else. */
  readonly callee: Routine | Behaviour;
  /** The handler that has just been installed for it. */
  readonly scope?: Js;
  readonly performs?: true;
}

/** A clause of an inline handler. */
interface Catch {
  readonly operation: Js;
  readonly local: Local;
  readonly body: readonly Statement[];
}

export interface CallStatement {
  readonly kind: "call";
  at?: Span;
  readonly local: Local | null;
  readonly call: Call;
  readonly catches: readonly Catch[];
}

/** `at` is where the source has it. Statements that the printer makes up have none, and are not mapped. */
export type Statement = { at?: Span } & (
  | CallStatement
  | { readonly kind: "let"; readonly local: Local | null; readonly value: Js }
  | { readonly kind: "if"; readonly test: Js; readonly body: readonly Statement[] }
  /** A jump to a block goes to what follows it, and declares the parameters. A jump to a loop starts it again. */
  | { readonly kind: "block" | "loop"; readonly label: Label; readonly body: readonly Statement[] }
  | { readonly kind: "jump"; readonly label: Label; readonly values: readonly Js[] }
  /** `heads` is set when the value is those items in front of the result of the call just before. */
  | { readonly kind: "return"; readonly value: Js; readonly heads?: readonly Js[] }
  /** Returns an abort's signal, or throws. */
  | { readonly kind: "stop"; readonly value: Js }
  | { readonly kind: "tail"; readonly call: Call }
);

/** A function at the top level of the output. */
export interface Routine {
  readonly name: string;
  readonly at: Span;
  /** The variables that it takes from where it was written. */
  readonly captured: readonly Local[];
  /** It is given `captured` and returns a closure. Otherwise `captured` are its first arguments. */
  readonly isFactory: boolean;
  readonly isTailClause: boolean;
  /** Its own start, with its parameters. */
  readonly self: Label;
  body: readonly Statement[];
  aborts: boolean;
  behaviour: Behaviour;
  /** The stack that one call takes, in words, at most. */
  weight: number;
}

export function isRoutine(callee: Call["callee"]): callee is Routine {
  return "self" in callee;
}

export function signalsOf({ callee, scope }: Call): Signals {
  if (scope) return "any";
  return (isRoutine(callee) ? callee.behaviour : callee).signals;
}

/** The code that a statement evaluates itself. */
export function readsOf(statement: Statement): Js {
  switch (statement.kind) {
    case "call":
    case "tail":
      return [statement.call.code, statement.call.args, statement.call.scope ?? ""];
    case "let":
    case "return":
    case "stop":
      return statement.value;
    case "if":
      return statement.test;
    case "jump":
      return statement.values;
    case "block":
    case "loop":
      return "";
  }
}

export function visitStatements(
  body: readonly Statement[],
  visit: (statement: Statement, next?: Statement) => void,
): void {
  for (const [index, statement] of body.entries()) {
    visit(statement, body[index + 1]);
    if ("body" in statement) visitStatements(statement.body, visit);
    else if (statement.kind === "call") for (const clause of statement.catches) visitStatements(clause.body, visit);
  }
}
