// Works out what a clash means in source terms. The wording is in diagnostics/type-problems.ts.

import { type Skeleton, skeletonParts } from "../../core/skeleton.ts";
import type { Problem } from "../../diagnostics/problem.ts";
import type { Span } from "../../diagnostics/span.ts";
import type { Computation, Value } from "../../ir/term.ts";
import { specialisedClause } from "./generic.ts";
import { type Demand, type Misapplication, notApplicable, type Subject, typeMismatch } from "./problems.ts";
import { createSketcher } from "./resolve.ts";
import type { Clash, Located, State } from "./state.ts";
import { implicitElse } from "./sugar.ts";

/** What the inquiry has learnt so far. Variables are known by their ids. */
export interface Clues {
  readonly state: State;
  /** The computation behind each temporary. */
  readonly sources: Map<number, Computation>;
  readonly firstUses: Map<number, Span>;
  /** Patterns and values look alike. */
  readonly patterns: Set<Located>;
  /** Local definitions whose types look polymorphic, and why they are not. */
  readonly monomorphic: Map<number, Subject["restriction"]>;
  /** The operation that each continuation resumes. */
  readonly continuations: Map<number, string>;
  /** What has been reported, so that one mistake gives one error. */
  readonly blamed: Set<string>;
}

/** Gives null for a clash that only repeats an earlier one. */
export function explain(clash: Clash, clues: Clues): Problem | null {
  const { culprit, reason } = clash;
  const sketch = createSketcher();
  const found = sketch(clash.found);
  const expected = sketch(clash.expected);
  const subject = subjectOf(culprit, clues);
  const isVariable = culprit.kind === "variable" && culprit.variable.text !== "";
  const demand = demandOf(clash, clues);
  const source = (demand?.kind === "argument" && demand.callee?.at) || reason?.at;
  const keys = [
    JSON.stringify(culprit.at),
    source ? JSON.stringify([source, found]) : null,
    isVariable ? JSON.stringify([culprit.variable.id, found, expected]) : null,
  ].filter((key) => key !== null);
  const isRepeated = keys.some((key) => clues.blamed.has(key));
  for (const key of keys) clues.blamed.add(key);
  if (isRepeated) return null;
  const specialised = specialisedClause(clash, clues.state);
  if (specialised) return specialised;

  if (reason && "callee" in reason && reason.callee === culprit && !clash.annotation) {
    return notApplicable({
      at: culprit.at,
      found,
      subject,
      wantsHandler: reason.handler,
      argument: reason.args[0]?.at,
      operation: operationAround(culprit, clues),
    });
  }
  return typeMismatch({
    at: culprit.at,
    what: describe(clash, clues),
    found,
    expected,
    cyclic: clash.cyclic,
    subject,
    demand,
  });
}

/** Finds `perform Get ()` and `perform (Put 1 2)`. The operation's own word, and a bracket, come before its argument. */
function operationAround({ at }: Located, { sources, state }: Clues): Misapplication["operation"] {
  for (const term of [...sources.values(), ...state.nodes.keys()]) {
    if (term.kind !== "perform") continue;
    if (term.at.from === at.from) return { text: term.operation.text, part: "result" };
    if (term.at.from + 3 === at.from && contains(term.at, at)) return { text: term.operation.text, part: "argument" };
  }
  return null;
}

function describe({ culprit }: Clash, { patterns }: Clues): "expression" | "pattern" | "if" {
  if (patterns.has(culprit)) return "pattern";
  const isUnit = culprit.kind === "constant" && culprit.constant.kind === "unit";
  // A written `()` is two tokens, and so is `begin end`.
  return isUnit && culprit.at.to - culprit.at.from > 1 ? "if" : "expression";
}

/** The name at the head of an application, however many arguments it has been given. */
function subjectOf(term: Located, clues: Clues): Subject | null {
  let applied = 0;
  let head: Located = term;
  for (;;) {
    const source: Computation | undefined = head.kind === "variable" ? clues.sources.get(head.variable.id) : undefined;
    if (source) head = source;
    else if (head.kind === "return") head = head.value;
    else if (head.kind === "apply") {
      applied++;
      head = head.callee;
    } else break;
  }
  const blank = { at: head.at, applied, restriction: null, resumes: null, firstUse: null };
  if (head.kind === "primitive") return { ...blank, text: head.primitive, applied: applied + head.args.length };
  if (head.kind === "global") {
    return {
      ...blank,
      text: head.name.text,
      restriction: hasWeak(clues.state.types.global(head.name)) ? "weak" : null,
    };
  }
  if (head.kind !== "variable" || head.variable.text === "") return null;
  const { id, text } = head.variable;
  const firstUse = clues.firstUses.get(id);
  const usedBefore = firstUse !== undefined && firstUse.from !== head.at.from;
  return {
    ...blank,
    text,
    restriction: usedBefore ? (clues.monomorphic.get(id) ?? null) : null,
    resumes: clues.continuations.get(id) ?? null,
    firstUse: usedBefore ? firstUse : null,
  };
}

function hasWeak(skeleton: Skeleton): boolean {
  return skeleton.kind === "weak" || skeletonParts(skeleton).some(hasWeak);
}

function contains(outer: Span, inner: Span): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

/** The first of several terms that must agree, unless the culprit is in it. */
function earlier(first: Value | Computation | undefined, culprit: Located): Span | null {
  return first && !contains(first.at, culprit.at) ? first.at : null;
}

function demandOf({ reason, culprit }: Clash, clues: Clues): Demand | null {
  if (!reason) return null;
  if (!("kind" in reason)) return { kind: "annotation", at: reason.at };
  const isPattern = clues.patterns.has(culprit);
  switch (reason.kind) {
    case "apply": {
      if (reason.handler) return { kind: "handled" };
      const isWhole = !reason.args.some((arg) => arg !== culprit && ("items" in arg || arg.kind === "lambda"));
      return { kind: "argument", callee: subjectOf(reason.callee, clues), isWhole };
    }
    case "primitive":
      return { kind: "operand", primitive: reason.primitive };
    case "perform":
    case "abort":
      return { kind: "operation", text: reason.operation.text };
    case "handle":
      return { kind: "clause" };
    case "match": {
      if (isPattern) return { kind: "scrutinee", at: reason.scrutinee.at };
      if (reason.cases.length === 0) return { kind: "no-cases" };
      const implicit = implicitElse(reason)?.result;
      if (implicit?.kind === "return" && implicit.value.kind === "constant") {
        return implicit.value.constant.kind === "unit" ? { kind: "no-else" } : { kind: "condition" };
      }
      const first = earlier(reason.cases[0]?.body.result, culprit);
      return first && { kind: "branch", first };
    }
    case "construct":
    case "record": {
      const { body } = clues.state.types.declaration(reason.type);
      if (reason.kind === "construct" && body.kind === "variant") {
        return { kind: "constructor", text: body.constructors[reason.tag]?.text ?? "" };
      }
      if (reason.kind !== "record" || body.kind !== "record") return null;
      const field = body.fields[reason.fields.findIndex((part) => contains(part.at, culprit.at))];
      return field ? { kind: "field", text: field.text } : null;
    }
    case "return":
    case "check":
    case "fail":
    case "variable":
    case "global":
    case "lambda":
    case "constant":
    case "tuple":
    case "list":
    case "wildcard":
    case "alias":
    case "or":
      break;
    default:
      return reason satisfies never;
  }
  if (clues.patterns.has(reason)) {
    if (isPattern) return null;
    const isCondition = reason.kind === "constant" && reason.constant.kind === "bool";
    return isCondition ? { kind: "condition" } : { kind: "pattern", at: reason.at };
  }
  if (reason.kind !== "list") return null;
  if (reason.rest && contains(reason.rest.at, culprit.at)) return { kind: "tail" };
  const first = reason.items[0]?.at;
  return first && !contains(first, culprit.at) ? { kind: "item", first } : null;
}
