// The wording of type errors.

import { makeProblem } from "../../diagnostics/catalogue.ts";
import type { Problem } from "../../diagnostics/problem.ts";
import type { Span } from "../../diagnostics/span.ts";
import { isBuiltin, type PlainType } from "../../ir/plain-type.ts";
import { createTypePrinter, showType } from "../../ir/show-type.ts";
import { hintFor } from "./hints.ts";

/** The name that an expression is, or applies. */
export interface Subject {
  readonly text: string;
  readonly at: Span;
  /** How many arguments it has been given. */
  readonly applied: number;
  /** Why it is not polymorphic, though it looks so. */
  readonly restriction: "local" | "named" | "weak" | null;
  /** The operation, when it is a continuation. */
  readonly resumes: string | null;
  /** An earlier use, which may have settled its type. */
  readonly firstUse: Span | null;
}

/** What asks for the expected type. */
export type Demand =
  | { readonly kind: "argument"; readonly callee: Subject | null; readonly isWhole: boolean }
  | { readonly kind: "operand"; readonly primitive: string }
  | { readonly kind: "operation" | "constructor" | "field"; readonly text: string }
  | { readonly kind: "annotation" | "scrutinee" | "pattern"; readonly at: Span }
  | { readonly kind: "branch" | "item"; readonly first: Span }
  | { readonly kind: "condition" | "no-else" | "no-cases" | "tail" | "clause" | "handled" };

export interface Mismatch {
  readonly at: Span;
  /** "if" is the missing `else` of one. */
  readonly what: "expression" | "pattern" | "if";
  readonly found: PlainType;
  readonly expected: PlainType;
  readonly cyclic: boolean;
  readonly subject: Subject | null;
  readonly demand: Demand | null;
}

function ordinal(number: number): string {
  return ["first", "second", "third", "fourth", "fifth"][number - 1] ?? "next";
}

function expectation(demand: Demand | null, type: string): string {
  switch (demand?.kind) {
    case "argument": {
      const { callee } = demand;
      if (!callee) return `the function expects ${type}`;
      if (callee.resumes && callee.applied === 0) return `\`${callee.resumes}\` must be resumed with ${type}`;
      const position =
        callee.applied === 0 && demand.isWhole
          ? ""
          : ` ${demand.isWhole ? "as" : "inside"} its ${ordinal(callee.applied + 1)} argument`;
      return `\`${callee.text}\` expects ${type}${position}`;
    }
    case "operand":
      return `\`${demand.primitive}\` expects ${type}`;
    case "operation":
    case "constructor":
      return `the ${demand.kind} \`${demand.text}\` expects ${type}`;
    case "field":
      return `the field \`${demand.text}\` expects ${type}`;
    case "annotation":
      return `the annotation asks for ${type}`;
    case "scrutinee":
      return `the value being matched has type ${type}`;
    case "pattern":
      return `the pattern expects ${type}`;
    case "branch":
      return `the branches before it have type ${type}`;
    case "item":
      return `the items before it have type ${type}`;
    case "condition":
      return `a condition must have type ${type}`;
    case "no-else":
      return `an \`if\` without \`else\` must have type ${type}`;
    case "no-cases":
      return `a match without cases expects ${type}`;
    case "tail":
      return `what follows \`::\` must have type ${type}`;
    case "clause":
      return `the handler's result has type ${type}`;
    case "handled":
      return `the handler expects ${type}`;
    case undefined:
      return `${type} is expected`;
  }
}

function labelsFor({ demand, subject }: Mismatch, expected: string): Problem["labels"] {
  const named = demand?.kind === "argument" && demand.callee?.firstUse ? demand.callee : subject;
  if (named?.firstUse && !named.resumes)
    return [{ at: named.firstUse, message: `\`${named.text}\` is first used here` }];
  switch (demand?.kind) {
    case "annotation":
      return [{ at: demand.at, message: "the annotation is here" }];
    case "scrutinee":
    case "pattern":
      return [{ at: demand.at, message: `this has type ${expected}` }];
    case "branch":
    case "item":
      return [{ at: demand.first, message: `the first ${demand.kind} has type ${expected}` }];
    case "argument":
    case "operand":
    case "operation":
    case "constructor":
    case "field":
    case "condition":
    case "no-else":
    case "no-cases":
    case "tail":
    case "clause":
    case "handled":
    case undefined:
      return [];
  }
}

export function typeMismatch(mismatch: Mismatch): Problem {
  const show = createTypePrinter();
  const found = `\`${show(mismatch.found)}\``;
  const expected = `\`${show(mismatch.expected)}\``;
  const { at, what, demand, cyclic } = mismatch;
  const start = what === "if" ? "This `if` has no `else`, so it" : `This ${what}`;
  const clash = `${start} has type ${found}, but ${expectation(demand, expected)}`;
  const labels = labelsFor(mismatch, expected).filter((label) => label.at.from > at.from || label.at.to < at.to);
  if (!cyclic) return makeProblem("type-mismatch", at, `${clash}.`, hintFor(mismatch), labels);
  const hint = "Look for a missing or misplaced argument. A type can only be recursive through a `type` declaration.";
  return makeProblem("cyclic-type", at, `${clash}, so the type would have to contain itself.`, hint, labels);
}

export interface Misapplication {
  readonly at: Span;
  readonly found: PlainType;
  readonly subject: Subject | null;
  readonly wantsHandler: boolean;
  readonly argument: Span | undefined;
  /** What is applied is the result of this operation, or is written as its argument. */
  readonly operation: { readonly text: string; readonly part: "result" | "argument" } | null;
}

function countArguments(count: number): string {
  return count === 1 ? "1 argument" : `${count} arguments`;
}

export function notApplicable({ at, found, subject, wantsHandler, argument, operation }: Misapplication): Problem {
  const type = `\`${showType(found)}\``;
  if (wantsHandler) {
    const hint =
      found.kind === "arrow"
        ? "This is a function. If it makes a handler, give it all its arguments; otherwise write `handler | ...`."
        : null;
    return makeProblem("not-a-handler", at, `This expression has type ${type}, but \`with\` expects a handler.`, hint);
  }
  if (found.kind === "arrow" && found.handler) {
    const message = `This expression is a handler of type ${type}, so it cannot be applied as a function.`;
    return makeProblem("not-a-function", at, message, "Use a handler as in `with h handle e`.");
  }
  const semicolon = isBuiltin(found, "unit") ? "Is a `;` missing before this?" : null;
  if (subject && subject.applied > 0 && argument) {
    const message = `\`${subject.text}\` takes ${countArguments(subject.applied)} here, so this is one too many.`;
    const hint = semicolon ?? "An argument that is itself an application needs brackets, as in `f (g x)`.";
    return makeProblem("too-many-arguments", argument, message, hint, [
      { at, message: `this already has type ${type}` },
    ]);
  }
  const labels = subject?.firstUse ? [{ at: subject.firstUse, message: `\`${subject.text}\` is first used here` }] : [];
  const message = `This expression has type ${type}, so it cannot be applied as a function.`;
  return makeProblem("not-a-function", at, message, applicationHint(operation), labels);
}

function applicationHint(operation: Misapplication["operation"]): string {
  if (!operation) return "Is an operator, `;` or `,` missing after it?";
  const { text, part } = operation;
  return part === "argument"
    ? `An operation takes one argument, which may be a tuple: \`perform (${text} (a, b))\`.`
    : `An operation's argument goes inside the brackets: \`perform (${text} x)\`, or just \`perform ${text}\`.`;
}

export function typeTooLarge(at: Span, limits: { readonly size: number; readonly depth: number }): Problem {
  const message = `The type of this is too large: a type may have ${limits.size} parts, nested ${limits.depth} deep.`;
  return makeProblem(
    "type-too-large",
    at,
    message,
    "A type doubles each time a value is paired with itself. A declared type stays small.",
  );
}
