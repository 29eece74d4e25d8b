// Programs as they are written. Nodes hold token numbers within their item and no offsets, so an item that moves
// keeps its tree. Whatever can be long without being nested is an array.
import type { Constant } from "./constant.ts";

/** The first and last token. */
export interface Tokens {
  readonly from: number;
  readonly to: number;
}

/** A name. A qualified one has its whole path in `text`, as in "Json.parse". */
export interface Word extends Tokens {
  readonly text: string;
}

/** Written effects: `{}`, `{Get, Set}`, `{Get | d}`, `{any}`. */
export interface DirtSyntax extends Tokens {
  readonly operations: readonly Word[];
  /** `any`, or a variable. */
  readonly tail: Word | null;
}

export type TypeSyntax = Tokens &
  (
    | { readonly kind: "variable"; readonly text: string }
    | { readonly kind: "any" }
    | {
        readonly kind: "named";
        readonly name: Word;
        readonly args: readonly TypeSyntax[];
        readonly dirt: DirtSyntax | null;
      }
    | { readonly kind: "tuple"; readonly items: readonly TypeSyntax[] }
    | {
        readonly kind: "arrow";
        readonly left: TypeSyntax;
        readonly right: TypeSyntax;
        readonly dirt: DirtSyntax | null;
      }
    | {
        readonly kind: "handler";
        readonly left: TypeSyntax;
        readonly right: TypeSyntax;
        readonly leftDirt: DirtSyntax | null;
        readonly rightDirt: DirtSyntax | null;
      }
  );

export interface FieldSyntax<Part> {
  readonly name: Word;
  readonly part: Part;
}

export type PatternSyntax = Tokens &
  (
    | { readonly kind: "wildcard" }
    | { readonly kind: "name"; readonly text: string }
    | { readonly kind: "constant"; readonly constant: Constant }
    | { readonly kind: "alias"; readonly pattern: PatternSyntax; readonly name: Word }
    | { readonly kind: "tuple" | "or"; readonly items: readonly PatternSyntax[] }
    | { readonly kind: "list"; readonly items: readonly PatternSyntax[]; readonly rest: PatternSyntax | null }
    | { readonly kind: "construct"; readonly name: Word; readonly argument: PatternSyntax | null }
    | { readonly kind: "record"; readonly fields: readonly FieldSyntax<PatternSyntax>[] }
    | { readonly kind: "annotated"; readonly pattern: PatternSyntax; readonly type: TypeSyntax }
  );

/** A case of a `match` or `function`, or a clause of a handler. */
export interface CaseSyntax {
  readonly pattern: PatternSyntax;
  readonly guard: Expression | null;
  readonly body: Expression;
}

export interface EffectCase extends CaseSyntax {
  readonly operation: Word;
  /** Written `effect Op k`, so that `pattern` is a made-up `()`. */
  readonly bare: boolean;
  readonly resume: PatternSyntax;
}

export interface Clauses {
  readonly values: readonly CaseSyntax[];
  readonly effects: readonly EffectCase[];
  readonly finals: readonly CaseSyntax[];
}

/** `let f x = e` is `let f = fun x -> e`. */
export interface BindingSyntax {
  readonly pattern: PatternSyntax;
  readonly body: Expression;
}

export interface LetSyntax {
  readonly kind: "let";
  readonly recursive: boolean;
  readonly bindings: readonly BindingSyntax[];
}

/** `let ... in` or `e;`. */
export type Statement = LetSyntax | { readonly kind: "do"; readonly body: Expression };

export type Expression = Tokens &
  (
    | { readonly kind: "name"; readonly text: string }
    | { readonly kind: "constant"; readonly constant: Constant }
    | { readonly kind: "construct"; readonly name: Word; readonly argument: Expression | null }
    | { readonly kind: "tuple"; readonly items: readonly Expression[] }
    | { readonly kind: "list"; readonly items: readonly Expression[]; readonly rest: Expression | null }
    | { readonly kind: "record"; readonly base: Expression | null; readonly fields: readonly FieldSyntax<Expression>[] }
    | { readonly kind: "project"; readonly record: Expression; readonly fields: readonly Word[] }
    | { readonly kind: "annotated"; readonly body: Expression; readonly type: TypeSyntax }
    | { readonly kind: "apply"; readonly callee: Expression; readonly args: readonly Expression[] }
    /** Operators of one precedence, associated to the left or the right; there is one more operand. */
    | {
        readonly kind: "left" | "right";
        readonly operands: readonly Expression[];
        readonly operators: readonly Word[];
      }
    | { readonly kind: "sequence"; readonly statements: readonly Statement[]; readonly result: Expression }
    | { readonly kind: "if"; readonly condition: Expression; readonly yes: Expression; readonly no: Expression | null }
    | { readonly kind: "fun"; readonly parameters: readonly PatternSyntax[]; readonly body: Expression }
    | { readonly kind: "function"; readonly cases: readonly CaseSyntax[] }
    | { readonly kind: "match"; readonly scrutinee: Expression; readonly cases: readonly CaseSyntax[] }
    | { readonly kind: "perform"; readonly operation: Word; readonly argument: Expression | null }
    | { readonly kind: "handler"; readonly clauses: Clauses }
    | { readonly kind: "handle"; readonly body: Expression; readonly clauses: Clauses }
    | { readonly kind: "with"; readonly handler: Expression; readonly body: Expression }
    | { readonly kind: "check"; readonly body: Expression }
    /** Where an expression is missing or unreadable. It stands only in the `partial` tree of a broken item. */
    | { readonly kind: "invalid" }
  );

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };
export type PatternOf<Kind extends PatternSyntax["kind"]> = PatternSyntax & { readonly kind: Kind };

export interface TypeDefinition {
  readonly name: Word;
  readonly parameters: readonly Word[];
  readonly body:
    | { readonly kind: "alias"; readonly type: TypeSyntax }
    | { readonly kind: "variant"; readonly constructors: readonly FieldSyntax<TypeSyntax | null>[] }
    | { readonly kind: "record"; readonly fields: readonly FieldSyntax<TypeSyntax>[] };
}

/** What an external is called on each target. A word's text is the value of its string. */
export interface ExternalTargets {
  readonly js: Word | null;
  readonly ocaml: Word | null;
}

export type ItemSyntax =
  | LetSyntax
  | { readonly kind: "type"; readonly definitions: readonly TypeDefinition[] }
  | { readonly kind: "effect"; readonly name: Word; readonly argument: TypeSyntax | null; readonly result: TypeSyntax }
  | { readonly kind: "expression" | "#type"; readonly body: Expression }
  | { readonly kind: "external"; readonly name: Word; readonly type: TypeSyntax; readonly targets: ExternalTargets }
  | {
      readonly kind: "external type";
      readonly name: Word;
      readonly parameters: readonly Word[];
      readonly targets: ExternalTargets;
    }
  | {
      readonly kind: "#use";
      readonly path: Word;
      /** Written `#use State as ...`, so that `path` is the name of a library module. */
      readonly isLibrary: boolean;
      readonly alias: Word | null;
      /** `with t = int and u = string`. */
      readonly args: readonly FieldSyntax<TypeSyntax>[];
    }
  | { readonly kind: "#parameter"; readonly name: Word }
  | { readonly kind: "#quit" | "#help" }
  /** Reported as wrong. It still binds what it seems to have meant to, so that later uses raise no more errors. */
  | {
      readonly kind: "broken";
      readonly values: readonly string[];
      readonly types: readonly string[];
      /** Constructors or operations. */
      readonly capitals: readonly string[];
      readonly fields: readonly string[];
      readonly modules: readonly string[];
      /** As much as could be read, with what is missing assumed: there a word may have no text. */
      readonly partial: ItemSyntax | null;
    };

export type ItemOf<Kind extends ItemSyntax["kind"]> = ItemSyntax & { readonly kind: Kind };
