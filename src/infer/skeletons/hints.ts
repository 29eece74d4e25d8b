// The likely cause of a type mismatch, from the most specific guess to the least.
import { BUILTIN, LIBRARY, type Name } from "../../ir/name.ts";
import { type BuiltinType, isBuiltin, type PlainType, partsOf } from "../../ir/plain-type.ts";
import type { Mismatch, Subject } from "./problems.ts";

export function hintFor(mismatch: Mismatch): string | null {
  return (
    restrictionHint(mismatch) ??
    namesakeHint(mismatch) ??
    constructHint(mismatch) ??
    operatorHint(mismatch) ??
    functionHint(mismatch) ??
    clauseHint(mismatch) ??
    conversionHint(mismatch)
  );
}

function calleeOf({ demand }: Mismatch): Subject | null {
  return demand?.kind === "argument" ? demand.callee : null;
}

function restrictionHint(mismatch: Mismatch): string | null {
  const subject = [calleeOf(mismatch), mismatch.subject].find((named) => named?.restriction);
  if (!subject) return null;
  if (subject.restriction === "named")
    return `A variable such as \`'a\` is one type throughout its top-level definition. To use \`${subject.text}\` at several types, write \`_\` in its place.`;
  return subject.restriction === "local"
    ? `Of local definitions, only functions are polymorphic. To use \`${subject.text}\` at several types, define it at the top level.`
    : `\`${subject.text}\` comes from a computation and only values are polymorphic, so its first use fixed its type. ` +
        "If it is a function, give its definition a parameter: `let f x = ... x`.";
}

function origin({ module }: Name): string {
  if (module === BUILTIN) return "the language";
  return module === LIBRARY ? "the standard library" : module;
}

/** The first pair of types, at the same place in both, that are spelt alike and yet differ. */
function namesakes(left: PlainType, right: PlainType): readonly [Name, Name] | null {
  if (left.kind === "named" && right.kind === "named" && left.name.key !== right.name.key) {
    return left.name.text === right.name.text ? [left.name, right.name] : null;
  }
  const others = partsOf(right);
  for (const [index, part] of partsOf(left).entries()) {
    const other = others[index];
    const pair = other && namesakes(part, other);
    if (pair) return pair;
  }
  return null;
}

function namesakeHint({ found, expected }: Mismatch): string | null {
  const pair = namesakes(found, expected);
  if (!pair) return null;
  return `Two types are called \`${pair[0].text}\`: this one is from ${origin(pair[0])}, the expected one from ${origin(pair[1])}.`;
}

function constructHint(mismatch: Mismatch): string | null {
  const { what, demand, found, expected } = mismatch;
  if (what === "if" || demand?.kind === "no-else") return "Add an `else` branch.";
  if (isBuiltin(found, "empty") && what === "expression")
    return "`absurd` turns `empty` into any type: write `absurd (...)`.";
  const callee = calleeOf(mismatch);
  if (callee?.resumes && callee.applied === 0) {
    return isBuiltin(expected, "empty")
      ? `\`${callee.resumes}\` returns \`empty\`, so it cannot be resumed. Give the handler's result instead.`
      : `What is passed to \`${callee.text}\` becomes the result of \`perform ${callee.resumes}\`.`;
  }
  if (demand?.kind === "constructor" && expected.kind === "tuple" && found.kind !== "tuple") {
    return `A constructor takes one argument, here a tuple: write \`${demand.text} (a, b)\`.`;
  }
  if (demand?.kind === "tail") return "`::` puts one item in front of a list; `@` joins two lists.";
  return null;
}

function operatorHint(mismatch: Mismatch): string | null {
  const { demand, found, expected, subject } = mismatch;
  const operand = demand?.kind === "operand" ? demand.primitive : calleeOf(mismatch)?.text;
  // Either an operand does not suit its operator, or the operator's result does not suit its context.
  const guesses = [
    { operator: operand, wanted: found },
    { operator: subject && subject.applied > 0 ? subject.text : undefined, wanted: expected },
  ];
  for (const { operator = "", wanted } of guesses) {
    const shown = operator.replace("~", "");
    if (/^[-+*/]$/.test(shown) && isBuiltin(wanted, "float"))
      return `\`${shown}\` is for integers; \`${shown}.\` is for floats.`;
    if (/^[-+*/]\.$/.test(shown) && isBuiltin(wanted, "int") && subject !== null) {
      return `\`${shown}\` is for floats and \`${shown[0]}\` is for integers; \`float_of_int\` converts.`;
    }
    if (shown === "+" && isBuiltin(wanted, "string") && operator === operand) return "Strings are joined with `^`.";
    if ((shown === "+" || shown === "^") && isBuiltin(wanted, "list") && operator === operand)
      return "Lists are joined with `@`.";
    if (shown === "-" && operator === operand && wanted.kind === "arrow") {
      return "`f -1` is a subtraction. Put a negative argument in brackets: `f (-1)`.";
    }
  }
  return null;
}

function clauseHint({ demand }: Mismatch): string | null {
  if (demand?.kind !== "clause") return null;
  return "All clauses of a handler have one type. Without a value clause, that is the type of what is handled.";
}

function arity(type: PlainType): number {
  return type.kind === "arrow" && !type.handler ? 1 + arity(type.result) : 0;
}

function functionHint({ found, expected, subject, demand, what }: Mismatch): string | null {
  if (found.kind === "arrow" && expected.kind === "arrow" && found.handler !== expected.handler) {
    return "A handler (`=>`) is not a function (`->`): make one with `handler`, and use it with `with h handle e`.";
  }
  const missing = arity(found) - arity(expected);
  if (missing > 0 && subject && arity(expected) === 0) {
    return `\`${subject.text}\` is still waiting for ${missing === 1 ? "1 more argument" : `${missing} more arguments`}.`;
  }
  if (missing < 0 && demand?.kind === "argument" && !demand.isWhole) {
    return "If this is the body of a `fun`, that needs more parameters.";
  }
  if (found.kind === "tuple" && expected.kind === "tuple" && found.items.length !== expected.items.length) {
    return `This tuple has ${found.items.length} items, not ${expected.items.length}.`;
  }
  if (demand?.kind !== "argument" || !demand.isWhole || what !== "expression") return null;
  if (found.kind === "tuple" && expected.kind !== "tuple")
    return "Several arguments are written `f a b`, not `f (a, b)`.";
  if (expected.kind === "tuple" && found.kind !== "tuple")
    return "This function takes a tuple: write `f (a, b)`, not `f a b`.";
  const isThunk = expected.kind === "arrow" && expected.parameters.every((parameter) => isBuiltin(parameter, "unit"));
  return isThunk && found.kind !== "arrow" ? "To delay a computation, write `fun () -> ...`." : null;
}

const CONVERSIONS: readonly (readonly [from: BuiltinType, to: BuiltinType, hint: string])[] = [
  ["int", "float", "Write a float with a point, as in `1.`, or convert with `float_of_int`."],
  ["float", "int", "`int_of_float` converts a float."],
  ["int", "string", "`string_of_int` converts an integer."],
  ["float", "string", "`string_of_float` converts a float."],
];

function conversionHint({ found, expected, what }: Mismatch): string | null {
  if (what !== "expression") return null;
  const [item] = found.kind === "named" && isBuiltin(found, "list") ? found.args : [];
  const [wanted] = expected.kind === "named" && isBuiltin(expected, "list") ? expected.args : [];
  if (wanted && wanted.kind !== "tuple" && (found.kind === "tuple" || item?.kind === "tuple")) {
    return "The items of a list are separated by `;`. A `,` makes a tuple.";
  }
  if (found.kind === "tuple") return "If these are items of a list, separate them by `;`. A `,` makes a tuple.";
  return CONVERSIONS.find(([from, to]) => isBuiltin(found, from) && isBuiltin(expected, to))?.[2] ?? null;
}
