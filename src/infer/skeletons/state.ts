import type { Annotation, Desugared, Typed } from "../../desugar/desugared.ts";
import type { Span } from "../../diagnostics/span.ts";
import type { Name, Variable } from "../../ir/name.ts";
import type { Pattern } from "../../ir/pattern.ts";
import type { Computation, Value } from "../../ir/term.ts";
import type { Depth } from "../depth.ts";
import type { Abstraction } from "./generic.ts";
import { fresh, type TypeNode, type Unification, unify } from "./graph.ts";
import type { Instance, Instantiator } from "./instantiate.ts";

export type Located = Pattern | Value | Computation;

/** What asks for the expected type: the enclosing term, or an annotation. */
export type Reason = Located | Annotation | null;

export interface Clash {
  readonly culprit: Located;
  /** The annotation on the culprit, when that is what gives it the wrong type. */
  readonly annotation: Annotation | null;
  readonly found: TypeNode;
  readonly expected: TypeNode;
  readonly reason: Reason;
  readonly cyclic: boolean;
}

/** Follows the second, slower walk that is made of a definition only once it is known to be wrong. */
interface Inquiry {
  /** Says whether it has put off the check of a temporary until its use, when more is known of what is expected. */
  postpone(variable: Variable, computation: Computation | null, check: (reason: Reason) => void): boolean;
  /** Notes a use, and checks the variable's computation if that was postponed. */
  use(variable: Variable, at: Span, expected: TypeNode, reason: Reason): boolean;
  /** Notes a local definition whose type has just been inferred. */
  defined(variable: Variable, value: Value): void;
  resumes(variable: Variable, operation: string): void;
  pattern(pattern: Pattern): void;
  report(clash: Clash): void;
}

/** Follows the walk that resolves overloads, before the definition is checked. */
export interface Overloading {
  /** Checks local functions, whose variables have just been bound, and generalises them. */
  define(variables: readonly Variable[], check: () => void): void;
  /** The type of one use of a variable that has the given type. */
  use(value: Value, variable: Variable, type: TypeNode): TypeNode;
  /** The types of a record's fields, if which record it is remains to be chosen. */
  record(record: { readonly at: Span; readonly type: Name }, type: TypeNode): TypeNode[] | null;
}

/** One walk over one definition. */
export interface State extends Depth {
  readonly types: Instantiator;
  readonly annotations: Desugared["annotations"];
  /** The type variables named in annotations. */
  readonly named: Instance;
  readonly nodes: Map<Located, TypeNode>;
  readonly variables: Map<number, TypeNode>;
  readonly usedTemporaries: Set<number>;
  /** The abstract types of polymorphic clauses, by id. */
  readonly abstractions: Map<string, Abstraction>;
  inquiry: Inquiry | null;
  overloading: Overloading | null;
  clashes: number;
}

export function createState(types: Instantiator, annotations: Desugared["annotations"]): State {
  return {
    types,
    annotations,
    named: [],
    nodes: new Map(),
    variables: new Map(),
    usedTemporaries: new Set(),
    abstractions: new Map(),
    inquiry: null,
    overloading: null,
    clashes: 0,
    depth: 0,
    overdue: [],
  };
}

export function tryUnify(state: State, found: TypeNode, expected: TypeNode): Unification {
  return unify(found, expected, state.inquiry !== null);
}

/** Records the outcome of `tryUnify`. The two are apart so that a culprit's parts can be typed in between. */
export function settle(
  state: State,
  outcome: Unification,
  culprit: Located,
  found: TypeNode,
  expected: TypeNode,
  reason: Reason,
  annotation: Annotation | null = null,
): void {
  if (outcome === "same") return;
  state.clashes++;
  state.inquiry?.report({ culprit, annotation, found, expected, reason, cyclic: outcome === "cyclic" });
}

export function expect(state: State, culprit: Located, found: TypeNode, expected: TypeNode, reason: Reason): void {
  settle(state, tryUnify(state, found, expected), culprit, found, expected, reason);
}

interface Expectation {
  readonly type: TypeNode;
  readonly reason: Reason;
}

/** What the annotations on a node ask of it, once they have been compared with what its context asks. */
export function annotated(
  state: State,
  node: Typed,
  place: Located,
  type: TypeNode,
  reason: Reason,
): Expectation | null {
  const annotations = state.annotations.size === 0 ? undefined : state.annotations.get(node);
  if (!annotations) return null;
  let outer: Expectation = { type, reason };
  for (const annotation of annotations.toReversed()) {
    const written = state.types.instantiate(annotation.type, state.named);
    for (const id of annotation.holes) state.named[id] = undefined;
    settle(state, tryUnify(state, written, outer.type), place, written, outer.type, outer.reason, annotation);
    outer = { type: written, reason: annotation };
  }
  return outer;
}

/** Gives a variable its type, or the one that it is annotated with. */
export function bind(state: State, variable: Variable, place: Located, type: TypeNode = fresh()): TypeNode {
  const bound = annotated(state, variable, place, type, null)?.type ?? type;
  state.variables.set(variable.id, bound);
  return bound;
}
