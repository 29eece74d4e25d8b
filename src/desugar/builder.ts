// The state of desugaring one definition, and the small terms that every rule needs.

import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { Variable } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import type { PlainType } from "../ir/plain-type.ts";
import type { Block, Computation, Definition, Lambda, Step, Value } from "../ir/term.ts";
import type { PatternSyntax, TypeSyntax, Word } from "../syntax/ast.ts";
import { tight } from "../tight.ts";
import {
  type Annotation,
  type Desugared,
  type MatchSite,
  NO_ANNOTATIONS,
  type SharedFields,
  type Typed,
} from "./desugared.ts";
import { mayNeedCopies } from "./local-functions.ts";
import { resolveType } from "./resolve-type.ts";
import { type Resolver, spanOf } from "./resolver.ts";

/** What a local name stands for; null when its binding has been reported as wrong. */
export type Local = readonly [text: string, variable: Variable | null];

/** The continuation of a clause. `drop` is made once something needs to run its clean-ups. */
export interface Continuation {
  drop: Variable | null;
}

export interface Builder extends Resolver {
  /** What the enclosing `let`s are about to bind, for the hint about `rec`. */
  readonly defining: PatternSyntax[];
  readonly locals: Map<string, Variable | null>;
  /** What each binding in scope has hidden. */
  readonly hidden: (readonly [text: string, variable: Variable | null | undefined])[];
  readonly annotations: Map<Typed, Annotation[]>;
  readonly matches: MatchSite[];
  readonly binders: Map<number, Variable>;
  readonly records: Map<string, SharedFields>;
  readonly typeVariables: Map<string, PlainType>;
  /** By the variables that the clauses around have bound them to. */
  readonly continuations: Map<Variable, Continuation>;
  variables: number;
  /** Whether it defines a local function. */
  hasFunctions: boolean;
}

/** Problems go to the resolver's list, but mistakes are counted afresh. */
export function createBuilder({ context, problems, unknowns }: Resolver): Builder {
  return {
    context,
    problems,
    unknowns,
    mistakes: 0,
    defining: [],
    locals: new Map(),
    hidden: [],
    annotations: new Map(),
    matches: [],
    binders: new Map(),
    records: new Map(),
    typeVariables: new Map(),
    continuations: new Map(),
    variables: 0,
    hasFunctions: false,
  };
}

/** With a mistake, some patterns are not those written, so no warning about them could be trusted. */
export function finish(builder: Builder, definition: Definition): Desugared {
  const { annotations, binders, records, variables } = builder;
  const matches = builder.mistakes > 0 ? [] : tight(builder.matches);
  const desugared = { definition, annotations: annotations.size > 0 ? annotations : NO_ANNOTATIONS, binders, matches };
  const isOverloaded =
    records.size > 0 || (builder.hasFunctions && mayNeedCopies(definition, builder.context.signature));
  return isOverloaded ? { ...desugared, overloads: { records, variables } } : desugared;
}

export function bindLocals(builder: Builder, locals: readonly Local[]): void {
  for (const [text, variable] of locals) {
    builder.hidden.push([text, builder.locals.get(text)]);
    builder.locals.set(text, variable);
  }
}

/** Ends the scope of all that was bound since `hidden` had this length. */
export function unbindLocals({ hidden, locals }: Builder, length: number): void {
  for (; hidden.length > length; hidden.pop()) {
    const [text, variable] = nth(hidden, hidden.length - 1);
    if (variable === undefined) locals.delete(text);
    else locals.set(text, variable);
  }
}

export function newVariable(builder: Builder, text = ""): Variable {
  return { id: builder.variables++, text };
}

export function writtenVariable(builder: Builder, { text, from }: Word): Variable {
  const variable = newVariable(builder, text);
  builder.binders.set(from, variable);
  return variable;
}

export function annotate(builder: Builder, node: Typed, syntax: TypeSyntax): void {
  const { typeVariables, annotations } = builder;
  const holes: number[] = [];
  function variable({ text, from }: Word): PlainType {
    const key = text === "_" ? `${from}` : text;
    const type = typeVariables.get(key) ?? { kind: "parameter", id: typeVariables.size };
    typeVariables.set(key, type);
    if (text === "_" && type.kind === "parameter") holes.push(type.id);
    return type;
  }
  const type = resolveType(builder, { variable, isAnnotation: true }, syntax);
  if (type) annotations.set(node, [...(annotations.get(node) ?? []), { at: spanOf(builder, syntax), type, holes }]);
}

export function use(variable: Variable, at: Span): Value {
  return { kind: "variable", at, variable };
}

export function unit(at: Span): Value {
  return { kind: "constant", at, constant: { kind: "unit" } };
}

export function returning(value: Value): Computation {
  return { kind: "return", at: value.at, value };
}

export function only(result: Computation): Block {
  return { steps: [], result };
}

export function failing(at: Span): Computation {
  return { kind: "fail", at };
}

export function lambda(at: Span, parameter: Variable, body: Block, handler = false): Lambda {
  return { kind: "lambda", at, parameters: [parameter], body, handler };
}

export function apply(at: Span, callee: Value, argument: Value, handler = false): Computation {
  return { kind: "apply", at, callee, args: [argument], handler };
}

/** `if condition then yes else no`. */
export function branch(at: Span, condition: Value, yes: Block, no: Block): Computation {
  const isTrue: Pattern = { kind: "constant", at: condition.at, constant: { kind: "bool", value: true } };
  const otherwise: Pattern = { kind: "wildcard", at: condition.at };
  return {
    kind: "match",
    at,
    scrutinee: condition,
    cases: [
      { pattern: isTrue, body: yes },
      { pattern: otherwise, body: no },
    ],
  };
}

/** Runs the computation now, and gives its result as a value. */
export function settle(builder: Builder, computation: Computation, steps: Step[]): Value {
  if (computation.kind === "return") return computation.value;
  const variable = newVariable(builder);
  steps.push({ kind: "let", variable, computation });
  return use(variable, computation.at);
}

/** Several variables as one value. */
export function pack(variables: readonly Variable[], at: Span): Value {
  const items = variables.map((variable) => use(variable, at));
  return items.length > 1 ? { kind: "tuple", at, items } : (items[0] ?? unit(at));
}

/** The inverse of `pack`: a variable for the packed value, with the step that takes it apart. */
export function unpacked(
  builder: Builder,
  variables: readonly Variable[],
  at: Span,
): { readonly whole: Variable; readonly steps: readonly Step[] } {
  if (variables.length <= 1) return { whole: variables[0] ?? newVariable(builder), steps: [] };
  const whole = newVariable(builder);
  const items = variables.map((variable): Pattern => ({ kind: "variable", at, variable }));
  return { whole, steps: [{ kind: "unpack", pattern: { kind: "tuple", at, items }, value: use(whole, at) }] };
}
