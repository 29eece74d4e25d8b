// A clause of a polymorphic operation must work for every type: it may neither fix its abstract types, nor let them out.
import { abstractsIn } from "../../core/abstract.ts";
import type { Skeleton } from "../../core/skeleton.ts";
import { makeProblem } from "../../diagnostics/catalogue.ts";
import type { Problem } from "../../diagnostics/problem.ts";
import type { Span } from "../../diagnostics/span.ts";
import { nth, present } from "../../invariant.ts";
import type { OperationDeclaration } from "../../ir/declaration.ts";
import { qualifiedName } from "../../ir/module.ts";
import { createTypePrinter } from "../../ir/show-type.ts";
import type { Clause, Computation, Definition, Value } from "../../ir/term.ts";
import { visitBlock, visitDefinition } from "../../ir/traverse.ts";
import { find, type TypeNode } from "./graph.ts";
import { createSketcher } from "./resolve.ts";
import type { Clash, State } from "./state.ts";

/** Where an abstract type comes from. */
export interface Abstraction {
  readonly clause: Clause;
  readonly operation: OperationDeclaration;
  /** The type variable, as the declaration writes it. */
  readonly text: string;
}

function duty({ operation, text }: Abstraction): string {
  return `the clause for \`${qualifiedName(operation.name)}\` must work for every \`${text}\``;
}

/** The first parts at which two types differ. */
function difference(found: TypeNode, expected: TypeNode): readonly [TypeNode, TypeNode] | null {
  const pending: (readonly [TypeNode, TypeNode])[] = [[found, expected]];
  const seen = new Set<TypeNode>();
  for (const pair of pending) {
    const [left, right] = [find(pair[0]), find(pair[1])];
    if (left === right || left.kind === "variable" || right.kind === "variable") continue;
    const isAlike = left.kind === right.kind && left.name?.key === right.name?.key;
    if (!isAlike || left.kind === "rigid" || left.parts.length !== right.parts.length) return [left, right];
    if (left.parts.length === 0 || seen.has(left)) continue;
    seen.add(left);
    for (const [index, part] of left.parts.entries()) pending.push([part, nth(right.parts, index)]);
  }
  return null;
}

/** Null unless the clash is between an abstract type and another. */
export function specialisedClause({ culprit, found, expected }: Clash, { abstractions }: State): Problem | null {
  const pair = abstractions.size > 0 ? difference(found, expected) : null;
  if (!pair) return null;
  const [first, second] = pair.map(({ weak }) => abstractions.get(weak ?? ""));
  const abstraction = second ?? first;
  if (!abstraction) return null;
  const other = createTypePrinter()(createSketcher()(second ? pair[0] : pair[1])).replace(/\B'\w+/g, "_");
  const clash =
    first && second
      ? `takes \`${second.text}\` to be ${first.clause === second.clause ? "" : "another clause's "}\`${first.text}\``
      : `takes \`${abstraction.text}\` to be \`${other}\``;
  const hint = `Each \`perform\` picks its own \`${abstraction.text}\`, so the clause can only pass on, compare or print the values that it is given.`;
  return makeProblem("clause-not-generic", culprit.at, `This ${clash}, but ${duty(abstraction)}.`, hint);
}

type Term = Value | Computation;

function termsOf({ body }: Clause): Set<Term> {
  const terms = new Set<Term>();
  visitBlock(body, { value: (term) => terms.add(term), computation: (term) => terms.add(term) });
  return terms;
}

/** Reports each clause whose abstract type shows in a term outside it, or in what a weak variable was fixed to. */
export function leakingClauses(
  definition: Definition,
  { abstractions }: State,
  typeOf: (term: Term) => Skeleton,
  fixes: readonly Skeleton[],
): Problem[] {
  if (abstractions.size === 0) return [];
  const known = new Map<Skeleton, readonly string[]>();
  function mentioned(term: Term): readonly string[] {
    const skeleton = typeOf(term);
    const ids = known.get(skeleton) ?? abstractsIn(skeleton);
    known.set(skeleton, ids);
    return ids;
  }
  const insides = new Map([...abstractions.values()].map(({ clause }) => [clause, termsOf(clause)]));
  const leaks = new Map<Clause, string>();
  function check(term: Term | null, ids: readonly string[]): void {
    for (const id of ids) {
      const { clause } = present(abstractions.get(id), "abstract type");
      if (!term || !insides.get(clause)?.has(term)) leaks.set(clause, leaks.get(clause) ?? id);
    }
  }
  const visit = (term: Term): void => check(term, mentioned(term));
  visitDefinition(definition, { value: visit, computation: visit });
  check(null, fixes.flatMap(abstractsIn));

  return [...leaks].map(([clause, id]) => {
    const abstraction = present(abstractions.get(id), "abstract type");
    const at = exitOf(clause, (term) => mentioned(term).includes(id));
    const message = `This lets a value of type \`${abstraction.text}\` out of its clause, but ${duty(abstraction)}.`;
    const hint = `Each \`perform\` picks its own \`${abstraction.text}\`, so it cannot be in the handler's result, or in the type of anything defined outside the clause.`;
    return makeProblem("clause-not-generic", at, message, hint);
  });
}

/** The clause's result if that has the type, else the first name from outside that does. Ids grow inwards. */
function exitOf(clause: Clause, hasIt: (term: Term) => boolean): Span {
  const { result } = clause.body;
  const first = Math.min(clause.parameter.id, typeof clause.resume === "string" ? Infinity : clause.resume.id);
  const isOuter = (term: Term): boolean => term.kind === "variable" && term.variable.id < first;
  return hasIt(result) ? result.at : ([...termsOf(clause)].find((term) => isOuter(term) && hasIt(term)) ?? result).at;
}
