import type { Problem } from "./problem.ts";
import type { Span } from "./span.ts";

export interface CatalogueEntry {
  readonly severity: Problem["severity"];
  /** One sentence for the manual. */
  readonly meaning: string;
}

function error(meaning: string): CatalogueEntry {
  return { severity: "error", meaning };
}

function warning(meaning: string): CatalogueEntry {
  return { severity: "warning", meaning };
}

/** The codes of everything after parsing and name resolution. `docs/diagnostics.md` is tested against it. */
export const CATALOGUE = {
  "type-mismatch": error("An expression or pattern does not have the type that its place asks for."),
  "cyclic-type": error("A type would have to contain itself, as in `f f`."),
  "not-a-function": error("Something that is not a function is given an argument."),
  "too-many-arguments": error("A function is given more arguments than it takes."),
  "not-a-handler": error("What stands between `with` and `handle` is not a handler."),
  "clause-not-generic": error("A clause of a polymorphic operation does not work for every type."),
  "effects-exceeded": error("A function may perform more than the effects that are written for it."),
  "misplaced-effects": error("Effects are written on a type that has none, or a declaration has an effect variable."),
  "type-too-large": error("A type has more than 30,000 parts, or is nested more than 1,200 deep."),
  "missing-case": warning("A match has no case for some value. The message shows one."),
  "unreachable-case": warning("Earlier cases take every value that this one could match."),
  "match-too-complex": warning("A match was too intricate to check for missing and unreachable cases."),
  "unhandled-operation": warning("An operation without a default may reach the top level, where it stops the program."),
  "missing-file": error("A file does not exist."),
  "unreadable-file": error("A file exists but cannot be read."),
  "use-cycle": error("Files `#use` each other in a circle."),
  "unknown-module": error("A qualifier is neither a library module nor a name that `as` has given."),
  "private-name": error("A name is private to another file, or belongs to an opaque type."),
  "missing-parameter": error("A module with parameters is used without a type for each."),
  "extra-parameter": error("A `#use` gives a type for a parameter that the module does not have."),
  "parameter-type": error("The type given for a parameter has a type variable."),
  "opaque-alias": error("An opaque type has neither constructors nor fields."),
  "ambiguous-operation": error("The effects of an export hold operations of two copies that have one name."),
  "discard-outside-clause": error("`discard` is not given the continuation of a clause around it."),
  "bad-external": error("The `js` or `ocaml` of an external is not a name in that language."),
  "external-target": error("An external is used on a target for which it names nothing."),
  "absent-external": error("When a program is run, the module of an external cannot be loaded, or lacks the export."),
  "js-integer": error("On the JavaScript target, an integer literal is beyond 2^53 - 1 in size."),
  "js-string": error("On the JavaScript target, the escapes in a string literal do not make UTF-8."),
  "compiler-fault": error("The compiler went wrong. The program may well be right."),
} as const satisfies Record<string, CatalogueEntry>;

type Code = keyof typeof CATALOGUE;

export function makeProblem<Place = Span>(
  code: Code,
  at: Place,
  message: string,
  hint: string | null = null,
  labels: Problem<Place>["labels"] = [],
): Problem<Place> {
  return { severity: CATALOGUE[code].severity, code, at, message, hint, labels };
}
