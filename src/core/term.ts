// CoreEff's terms: those of `syntax/term.ts`, with types where the checker could not find them, and explicit casts.
// There is no subsumption: wherever two types or dirts meet they are equal.
import type { Span } from "../diagnostics/span.ts";
import type { Name, Variable } from "../ir/name.ts";
import type { Constant, Pattern } from "../ir/pattern.ts";
import type { Primitive } from "../ir/primitive.ts";
import type { Coercion, DirtCoercion } from "./coercion.ts";
import type { Context } from "./context.ts";
import type { Dirt } from "./dirt.ts";
import type { Substitution } from "./substitution.ts";
import type { Arrow, Type } from "./type.ts";

/** What a use of a top-level value gives for each parameter of its scheme. */
interface Instance extends Substitution {
  readonly typeCoercions: readonly Coercion[];
  readonly dirtCoercions: readonly DirtCoercion[];
}

export interface Lambda {
  readonly kind: "lambda";
  readonly at: Span;
  readonly type: Arrow;
  readonly parameters: readonly Variable[];
  readonly body: Block;
}

export interface GlobalUse {
  readonly kind: "global";
  readonly at: Span;
  readonly name: Name;
  readonly instance: Instance;
}

export type Value =
  | Lambda
  | GlobalUse
  | { readonly kind: "variable"; readonly at: Span; readonly variable: Variable }
  | { readonly kind: "constant"; readonly at: Span; readonly constant: Constant }
  | { readonly kind: "tuple"; readonly items: readonly Value[] }
  | { readonly kind: "list"; readonly type: Type; readonly items: readonly Value[]; readonly rest: Value | null }
  | { readonly kind: "construct"; readonly type: Type; readonly tag: number; readonly argument: Value | null }
  | { readonly kind: "record"; readonly type: Type; readonly fields: readonly Value[] }
  | { readonly kind: "cast"; readonly at: Span; readonly value: Value; readonly coercion: Coercion };

export interface Case {
  readonly pattern: Pattern;
  readonly body: Block;
}

/** The type variables of its operation stand for `abstractTypes`. */
export interface Clause {
  readonly operation: Name;
  readonly parameter: Variable;
  readonly resume: Variable | "tail" | "never";
  readonly body: Block;
}

/** Has the type and dirt of `returned`. */
export interface Handle {
  readonly kind: "handle";
  readonly at: Span;
  readonly body: Block;
  /** From the body's dirt to the handled operations and the dirt of the whole. */
  readonly forwarding: DirtCoercion;
  readonly clauses: readonly Clause[];
  readonly parameter: Variable;
  readonly returned: Block;
  readonly cell: Variable | null;
}

export interface PrimitiveCall {
  readonly kind: "primitive";
  readonly at: Span;
  readonly primitive: Primitive;
  readonly args: readonly Value[];
  /**
   * The instance of its type parameter. A comparison's second argument need only have the same skeleton, which is
   * sound because comparing never looks inside a function. For a control primitive it is an arrow: see `control.ts`.
   */
  readonly instance: Type | null;
}

interface OperationCall {
  readonly operation: Name;
  /** A type for each of the operation's type variables. */
  readonly instance: readonly Type[];
  readonly argument: Value;
}

export type Computation =
  | Handle
  | PrimitiveCall
  | ({ readonly at: Span } & (
      | { readonly kind: "return"; readonly value: Value }
      | { readonly kind: "apply"; readonly callee: Value; readonly args: readonly Value[] }
      | ({ readonly kind: "perform" } & OperationCall)
      | ({ readonly kind: "abort"; readonly type: Type } & OperationCall)
      | {
          readonly kind: "match";
          readonly scrutinee: Value;
          readonly cases: readonly Case[];
          readonly type: Type;
          readonly dirt: Dirt;
        }
      | { readonly kind: "check"; readonly body: Block }
      | { readonly kind: "fail"; readonly type: Type }
      | {
          readonly kind: "cast";
          readonly computation: Computation;
          readonly coercion: Coercion;
          readonly dirt: DirtCoercion;
        }
    ));

export interface Binding {
  readonly variable: Variable;
  readonly lambda: Lambda;
}

export type Step =
  | { readonly kind: "let"; readonly variable: Variable; readonly computation: Computation }
  | { readonly kind: "unpack"; readonly pattern: Pattern; readonly value: Value }
  | { readonly kind: "rec"; readonly bindings: readonly Binding[] };

/** Every step and the result have exactly this dirt. */
export interface Block {
  readonly steps: readonly Step[];
  readonly result: Computation;
  readonly type: Type;
  readonly dirt: Dirt;
}

export type Definition = { readonly context: Context } & (
  | { readonly kind: "functions"; readonly members: readonly (Binding & { readonly name: Name })[] }
  | { readonly kind: "value"; readonly at: Span; readonly name: Name; readonly body: Block }
);
