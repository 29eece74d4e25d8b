// The wording of problems with qualified names, parameters and visibility.
import { makeProblem } from "./catalogue.ts";
import type { Problem } from "./problem.ts";
import type { Span } from "./span.ts";
import { closest } from "./suggest.ts";
import { didYouMean } from "./syntax-problems.ts";

function withAll(parameters: readonly string[]): string {
  return `with ${parameters.map((text) => `${text} = ...`).join(" and ")}`;
}

export function unknownModule<Place>(at: Place, text: string, known: readonly string[]): Problem<Place> {
  const meant = closest(text, known);
  const hint = `Give a file that name with \`#use "${text.toLowerCase()}.eff" as ${text}\`.`;
  const problem = makeProblem("unknown-module", at, `There is no module \`${text}\`.`, hint);
  return meant ? { ...problem, ...didYouMean(meant) } : problem;
}

/** `noun` is "name", "constructor" and so on. */
export function hiddenName(at: Span, noun: string, text: string, why: "private" | "opaque", file: string): Problem {
  if (why === "private") {
    const message = `The ${noun} \`${text}\` is private to ${file}.`;
    return makeProblem("private-name", at, message, "Only that file can use it.");
  }
  const message = `The ${noun} \`${text}\` belongs to a type that is opaque outside ${file}.`;
  return makeProblem("private-name", at, message, "Use the functions that it provides.");
}

/** `written` is the module as a `#use` names it. */
export function missingParameters(
  at: Span,
  written: string,
  missing: readonly string[],
  all: readonly string[],
): Problem {
  const names = missing.map((text) => `\`${text}\``).join(" and ");
  const message = `${written} needs a type for its parameter${missing.length > 1 ? "s" : ""} ${names}.`;
  const hint = `Make a copy with \`#use ${written} as Name ${withAll(all)}\`, and use that.`;
  return makeProblem("missing-parameter", at, message, hint);
}

export function extraParameter(at: Span, written: string, text: string, all: readonly string[]): Problem {
  const meant = closest(text, all);
  const hint =
    all.length === 0
      ? "It takes none, so leave out `with`."
      : meant
        ? `Did you mean \`${meant}\`?`
        : `It is used \`${withAll(all)}\`.`;
  return makeProblem("extra-parameter", at, `${written} has no parameter \`${text}\`.`, hint);
}

export function parameterisedEntry(at: Span, parameters: readonly string[]): Problem {
  const message = "A file with parameters cannot be run or imported by itself.";
  return makeProblem("missing-parameter", at, message, `Have another file \`#use\` it \`${withAll(parameters)}\`.`);
}

export function argumentVariable(at: Span, text: string): Problem {
  const message = `The type that is given for a parameter cannot hold the variable \`${text}\`.`;
  return makeProblem("parameter-type", at, message, "A copy is made at one type. Make one for each.");
}

export function opaqueAlias(at: Span, text: string): Problem {
  const wrapper = text.charAt(0).toUpperCase() + text.slice(1);
  const message = `The alias \`${text}\` has no constructors or fields to hide.`;
  return makeProblem("opaque-alias", at, message, `Wrap it: \`opaque type ${text} = ${wrapper} of ...\`.`);
}

export function ambiguousOperation(at: Span, value: string, operation: string, files: readonly string[]): Problem {
  const from = [...new Set(files)].join(" and ");
  const message = `The effects of \`${value}\` hold two operations called \`${operation}\`, from copies made in ${from}.`;
  const hint = "Callers could not tell them apart. Give one copy another name, share one copy, or make this `private`.";
  return makeProblem("ambiguous-operation", at, message, hint);
}

export function unlistedFile<Place>(at: Place, path: string, name: string): Problem<Place> {
  const hint = "Only the paths under `exports` in its package.json can be used.";
  return makeProblem("missing-file", at, `The package ${name} does not export "${path}".`, hint);
}
