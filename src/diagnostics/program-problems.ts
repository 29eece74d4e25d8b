// The wording of problems with matches, operations, files and targets.
import { makeProblem } from "./catalogue.ts";
import type { Problem } from "./problem.ts";
import type { Span } from "./span.ts";

export function missingCase(at: Span, example: string, hasGuards: boolean): Problem {
  const hint = hasGuards
    ? "A case with a `when` guard may not match. Add a case without one."
    : "Add a case for it. Without one, such a value stops the program.";
  const problem = makeProblem("missing-case", at, `This has no case for \`${example}\`.`, hint);
  return { ...problem, remedy: { kind: "add-case", pattern: example } };
}

/** `catchAll` is an earlier pattern that matches everything, when there is one. */
export function unreachableCase(at: Span, catchAll: Span | null): Problem {
  const message = "This case is never reached, because earlier cases match all that it does.";
  const hint = "Remove it or move it up. If it belongs to an outer match, put the inner one in brackets.";
  return makeProblem(
    "unreachable-case",
    at,
    message,
    hint,
    catchAll ? [{ at: catchAll, message: "this matches every value" }] : [],
  );
}

export function matchTooComplex(at: Span): Problem {
  const message = "This match is too intricate to check for missing and unreachable cases.";
  return makeProblem(
    "match-too-complex",
    at,
    message,
    "It compiles as written. Split it into nested matches to have it checked.",
  );
}

export function unhandledOperation(
  at: Span,
  operation: string,
  operationText: string,
  performedAt: Span | null,
): Problem {
  const problem = makeProblem(
    "unhandled-operation",
    at,
    `This may perform \`${operationText}\` with no handler around it, which would stop the program.`,
    `Handle it: \`handle ... with effect (${operationText} x) k -> ...\`. If it cannot get here, write \`(* eff-ignore unhandled-operation *)\` above.`,
    performedAt ? [{ at: performedAt, message: `\`${operationText}\` is performed here` }] : [],
  );
  return { ...problem, remedy: { kind: "handle", operation } };
}

/** `suggestion` is a file that does exist and has nearly that name. */
export function missingFile<Place>(at: Place, file: string, suggestion: string | null = null): Problem<Place> {
  const hint = suggestion
    ? `Did you mean "${suggestion}"?`
    : "A path in `#use` is relative to the file that it is written in.";
  return makeProblem("missing-file", at, `The file "${file}" does not exist.`, hint);
}

export function unreadableFile<Place>(at: Place, file: string, reason: string): Problem<Place> {
  return makeProblem("unreadable-file", at, `The file "${file}" cannot be read: ${reason}.`);
}

/** Each of `files` uses the next, and the last uses the first. */
export function useCycle<Place>(at: Place, files: readonly string[]): Problem<Place> {
  const circle = [...files, ...files.slice(0, 1)].join(" -> ");
  if (files.length === 1)
    return makeProblem("use-cycle", at, `This file uses itself: ${circle}.`, "Remove this `#use`.");
  return makeProblem(
    "use-cycle",
    at,
    `These files use each other in a cycle: ${circle}.`,
    "Move what they share into a file of its own.",
  );
}

export function integerBeyondJavaScript(at: Span, value: bigint): Problem {
  const message = `The integer ${value} is beyond 2^53 - 1, the limit of the JavaScript target.`;
  return makeProblem("js-integer", at, message, "The OCaml target and the interpreter have 63-bit integers.");
}

export function stringNotUtf8(at: Span): Problem {
  const message = "This string is not valid UTF-8, which the JavaScript target needs.";
  return makeProblem(
    "js-string",
    at,
    message,
    "Above 127, `\\xhh` and `\\ddd` stand for single bytes. Write a character as `\\u{e9}`.",
  );
}

export function compilerFault<Place>(at: Place, detail: string): Problem<Place> {
  const hint = "This is a fault in the compiler; please report it with this definition. `--no-optimize` may avoid it.";
  return makeProblem("compiler-fault", at, `The compiler went wrong here: ${detail.replace(/\.$/, "")}.`, hint);
}
