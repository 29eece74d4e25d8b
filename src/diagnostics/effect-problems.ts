// The wording of problems with written effects.
import { makeProblem } from "./catalogue.ts";
import type { Problem } from "./problem.ts";
import type { Span } from "./span.ts";

export function dirtVariableInDeclaration(at: Span, text: string): Problem {
  const hint =
    "Name the operations, or write `any`. In a `type`, a plain `->` keeps the effects of what is stored there.";
  return makeProblem("misplaced-effects", at, `The effect variable \`${text}\` cannot stand in a declaration.`, hint);
}

export function effectsOnPlainType(at: Span, text: string): Problem {
  const message = `The type \`${text}\` holds no function whose effects are inferred, so none can be written on it.`;
  return makeProblem("misplaced-effects", at, message, "Effects are written on an arrow: `int -{Price}-> int`.");
}

export interface Exceeded {
  readonly at: Span;
  readonly what:
    | { readonly kind: "operation"; readonly text: string; readonly performedAt: Span | null }
    | { readonly kind: "any" }
    | { readonly kind: "variable"; readonly text: string };
  /** The bound, without its braces. */
  readonly allowed: string;
  /** The annotation that sets it, unless a declaration or another definition does. */
  readonly writtenAt: Span | null;
}

function excessText(what: Exceeded["what"]): readonly [subject: string, hint: string] {
  switch (what.kind) {
    case "operation":
      return [`\`${what.text}\``, `Handle \`${what.text}\`, or add it to the written effects.`];
    case "any":
      return [
        "any operation",
        "A plain `->` in an operation's signature means `-{any}->`. Write its effects there, or allow `any` here.",
      ];
    case "variable":
      return [
        `whatever \`${what.text}\` stands for`,
        `\`${what.text}\` must hold for any operations. Add it to the written effects, or name the operations.`,
      ];
  }
}

const ELSEWHERE = "The bound is in a declaration, or in the type of the function that this is given to.";

export function effectsExceeded({ at, what, allowed, writtenAt }: Exceeded): Problem {
  const [subject, hint] = excessText(what);
  const performedAt = what.kind === "operation" ? what.performedAt : null;
  const isHere = performedAt?.item === at.item && performedAt.from === at.from && performedAt.to === at.to;
  const bound = allowed === "" ? "none" : `only \`{${allowed}}\``;
  const message = `This ${isHere ? "performs" : "may perform"} ${subject}, but the written effects allow ${bound}.`;
  return makeProblem("effects-exceeded", at, message, writtenAt ? hint : `${hint} ${ELSEWHERE}`, [
    ...(performedAt && !isHere ? [{ at: performedAt, message: `${subject} is performed here` }] : []),
    ...(writtenAt ? [{ at: writtenAt, message: "the effects are written here" }] : []),
  ]);
}
