// The effect-free form that both targets print. Effects are explicit calls of the runtime, coercions are ordinary
// functions, and each computation is either direct (it gives its value) or monadic (it gives a value of the free
// monad). An operation that is never resumed is an exception, and leaves code direct.
//
// Variables are bound once and have ids unique within a definition. Evaluation order is the order of steps: an
// expression can neither fail, loop nor perform, so its parts may be evaluated in any order.
import type { Span } from "../diagnostics/span.ts";
import type { Name, Variable } from "../ir/name.ts";
import type { Constant, Pattern } from "../ir/pattern.ts";
import type { Primitive } from "../ir/primitive.ts";

/** One piece of top-level code. */
export interface Global {
  readonly name: Name;
  /**
   * `main`: the value `name`. `pure`: its variant for when every dirt parameter is empty.
   * `mapper`: converts between instances of the declared type `name`, or of the built-in list.
   */
  readonly role: "main" | "pure" | "mapper";
}

export function globalKey(global: Global): string {
  return `${global.role} ${global.name.key}`;
}

/** A type at run time, for printing, ordering and crossing into JavaScript. */
export type Shape =
  /** A parameter of the enclosing definition, which holds a shape. */
  | { readonly kind: "variable"; readonly variable: Variable }
  /** A type that Eff code does not know. Its values, if there are any, come from a caller in the target language. */
  | { readonly kind: "unknown" }
  /** A weak variable that nothing in sight has fixed. */
  | { readonly kind: "weak"; readonly id: string }
  | { readonly kind: "named"; readonly name: Name; readonly args: readonly Shape[] }
  | { readonly kind: "tuple"; readonly items: readonly Shape[] }
  | {
      readonly kind: "arrow";
      readonly parameters: readonly Shape[];
      readonly result: Shape;
      readonly handler: boolean;
    };

/** A type of the target language, where its own inference needs one. */
export type TargetType =
  | { readonly kind: "parameter"; readonly id: number }
  | { readonly kind: "named"; readonly name: Name; readonly args: readonly TargetType[] }
  | { readonly kind: "tuple"; readonly items: readonly TargetType[] }
  | {
      readonly kind: "arrow";
      readonly parameters: readonly TargetType[];
      readonly result: TargetType;
      readonly monadic: boolean;
    };

/** Has at least one parameter, and is always called with exactly as many arguments. */
export interface Lambda {
  readonly kind: "lambda";
  readonly at: Span;
  readonly parameters: readonly Variable[];
  readonly body: Block;
}

export interface PrimitiveCall {
  readonly kind: "primitive";
  readonly at: Span;
  readonly primitive: Primitive;
  readonly args: readonly Expression[];
  /** The arguments' shape, for a comparison or `to_string`. `=` and `<>` must work when it is `unknown`. */
  readonly shape: Shape | null;
}

export type Expression =
  | Lambda
  /** Here only when it cannot fail: it is total, a comparison at a type without functions, or a division by a constant. */
  | PrimitiveCall
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "global"; readonly global: Global }
  | { readonly kind: "constant"; readonly at: Span; readonly constant: Constant }
  | { readonly kind: "tuple"; readonly items: readonly Expression[] }
  | { readonly kind: "list"; readonly items: readonly Expression[]; readonly rest: Expression | null }
  | { readonly kind: "construct"; readonly type: Name; readonly tag: number; readonly argument: Expression | null }
  | { readonly kind: "record"; readonly type: Name; readonly fields: readonly Expression[] }
  /** Evaluates one branch. With a constant branch it is `&&`, `||` or `not`. */
  | { readonly kind: "conditional"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  /** Only for OCaml: the same value, at a type that differs in which of its functions are monadic. */
  | { readonly kind: "cast"; readonly value: Expression; readonly from: TargetType; readonly to: TargetType }
  | { readonly kind: "shape"; readonly shape: Shape };

export interface Case {
  readonly pattern: Pattern;
  readonly body: Block;
}

export interface Clause {
  readonly operation: Name;
  readonly parameter: Variable;
  /**
   * The continuation, a function of one argument. With "tail", the body's result is the operation's result.
   * With "never", it is the handler's. In every case the body runs outside the handler.
   */
  readonly resume: Variable | "tail" | "never";
  readonly body: Block;
}

export interface Handle {
  readonly kind: "handle";
  readonly at: Span;
  readonly body: Block;
  /** When it is not, every clause is "never", and this is the target's `try`. */
  readonly bodyMonadic: boolean;
  /**
   * Says it of the whole, of `returned`, of each clause's body and of each continuation.
   * When it is not, only an `abort` can pass this handler.
   */
  readonly monadic: boolean;
  /** A "never" clause takes its operation both from `perform` and from `abort`. */
  readonly clauses: readonly Clause[];
  readonly parameter: Variable;
  readonly returned: Block;
  /**
   * Holds a cell that only `clauses` and `returned` use. Each resumption of a continuation that holds this handler
   * goes on with a copy of it. Null unless both the body and the whole are monadic.
   */
  readonly cell: Variable | null;
}

export type Computation =
  | Handle
  /** Direct. */
  | PrimitiveCall
  /** Direct. Here and below, an optional span is absent from code that lowering made up. */
  | { readonly kind: "value"; readonly at?: Span; readonly value: Expression }
  /** Direct or monadic, as the callee is. */
  | { readonly kind: "call"; readonly at: Span; readonly callee: Expression; readonly args: readonly Expression[] }
  /** Direct or monadic, as all its cases are. Some case always matches; with none, the scrutinee is `empty`. */
  | { readonly kind: "match"; readonly at?: Span; readonly scrutinee: Expression; readonly cases: readonly Case[] }
  /** Monadic: the monad's unit. */
  | { readonly kind: "return"; readonly at?: Span; readonly value: Expression }
  /** Monadic. */
  | { readonly kind: "perform"; readonly at: Span; readonly operation: Name; readonly argument: Expression }
  /** Gives no result, so is either: leaves for the nearest handler of the operation, whose clause is "never". */
  | { readonly kind: "abort"; readonly at: Span; readonly operation: Name; readonly argument: Expression }
  /** Gives no result, so is either: stops the program because no case matched. */
  | { readonly kind: "fail"; readonly at: Span }
  /** Direct: the value of a monadic body that is known to perform nothing. An `abort` passes through. */
  | { readonly kind: "force"; readonly body: Block }
  /** Direct: reports the value or the first operation of a monadic body on standard error, and gives unit. */
  | { readonly kind: "check"; readonly at: Span; readonly body: Block; readonly shape: Shape };

export interface Binding {
  readonly variable: Variable;
  readonly lambda: Lambda;
}

export type Step =
  /** The computation is direct. */
  | { readonly kind: "let"; readonly variable: Variable; readonly computation: Computation }
  /** The computation is monadic, and so is the rest of the block. */
  | { readonly kind: "bind"; readonly variable: Variable; readonly computation: Computation }
  /** The pattern is irrefutable. */
  | { readonly kind: "unpack"; readonly pattern: Pattern; readonly value: Expression }
  | { readonly kind: "rec"; readonly bindings: readonly Binding[] };

export interface Block {
  readonly steps: readonly Step[];
  readonly result: Computation;
}

export interface TopFunction {
  readonly global: Global;
  readonly lambda: Lambda;
  /** Given for a mapper, which may call itself at other types; its parameters are universally quantified. */
  readonly type: TargetType | null;
}

export type Definition =
  /** They call themselves and each other as globals. */
  | { readonly kind: "functions"; readonly members: readonly TopFunction[] }
  /** Evaluated once, when its module is. A monadic body runs with the built-in operations' defaults. */
  | {
      readonly kind: "value";
      readonly at: Span;
      readonly global: Global;
      readonly body: Block;
      readonly monadic: boolean;
      /** Has no parameters. Null when the body is one expression that OCaml generalises. */
      readonly type: TargetType | null;
    };

/** How callers in the target language see a top-level value: without coercion or shape arguments. */
export interface Export {
  readonly name: Name;
  /**
   * Direct, and free to be dropped. Often just the `main` global. For OCaml it has the representation that the
   * value's scheme shows: monadic wherever the dirt is not empty.
   */
  readonly body: Block;
  /** For OCaml, where the scheme has dirt parameters: the same with all of them empty. */
  readonly pure: Block | null;
  /** For OCaml, the types of `body` and `pure` if they have no parameters: it may infer one, and not generalise it. */
  readonly types: { readonly body: TargetType; readonly pure: TargetType } | null;
  /** The shape of `body`. It has no variables. */
  readonly shape: Shape;
}
