// The wording of problems with externals.

import { makeProblem } from "./catalogue.ts";
import type { Problem } from "./problem.ts";
import type { Span } from "./span.ts";
import { closest } from "./suggest.ts";

const FORMS = {
  js: 'Write `MODULE#EXPORT`, as in "./text.js#slug", or the path of a global, as in "Math.hypot".',
  ocaml: 'Write a path, as in "Text.slug" or "Int64.t". Any other OCaml belongs in a library of your own.',
};

export function badExternal(at: Span, target: "js" | "ocaml"): Problem {
  const language = target === "js" ? "JavaScript" : "OCaml";
  return makeProblem("bad-external", at, `This is not a name in ${language}.`, FORMS[target]);
}

export function lacksTarget(at: Span, text: string, target: "js" | "ocaml", declared: Span): Problem {
  const where = target === "js" ? "JavaScript and the interpreter" : "OCaml";
  const hint = `Add \`${target} = "..."\` to its declaration.`;
  return makeProblem("external-target", at, `The external \`${text}\` is not defined for ${where}.`, hint, [
    { at: declared, message: "it is declared here" },
  ]);
}

export function unloadableModule<Place>(at: Place, specifier: string, reason: string): Problem<Place> {
  const message = `The module "${specifier}" cannot be loaded: ${reason.replace(/\.$/, "")}.`;
  return makeProblem("absent-external", at, message, "It is found from this file, as an `import` would find it.");
}

export function absentExport<Place>(
  at: Place,
  specifier: string,
  text: string,
  known: readonly string[],
): Problem<Place> {
  const meant = closest(text, known);
  const message = `The module "${specifier}" does not export \`${text}\`.`;
  return makeProblem("absent-external", at, message, meant && `Did you mean \`${meant}\`?`);
}
