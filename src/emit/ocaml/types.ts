import { CompilerFault, nth } from "../../invariant.ts";
import type { PlainType } from "../../ir/plain-type.ts";
import type { TargetType } from "../../lower/form.ts";
import { type Doc, group, join, LINE } from "./doc.ts";
import { atLeast, atom, LEVEL, type Term } from "./term.ts";

export function typeVariable(id: number): string {
  return `'${String.fromCharCode(97 + (id % 26))}${id < 26 ? "" : Math.floor(id / 26)}`;
}

export function applyType(name: Doc, args: readonly Term[]): Term {
  if (args.length === 0) return atom(name);
  if (args.length === 1) return atom(join([atLeast(LEVEL.atom, nth(args, 0)), " ", name]));
  const parts = args.map((arg) => arg.doc);
  return atom(join(["(", join(parts, ", "), ") ", name]));
}

export function product(items: readonly Term[]): Term {
  const parts = items.map((item) => atLeast(LEVEL.atom, item));
  return { doc: group(join(parts, LINE, "* ")), level: LEVEL.multiply };
}

/** A function in a declared type may perform any operation, and so is monadic. */
export function printType(type: TargetType | PlainType): Term {
  return printScoped(type, "");
}

/** `scope` ends the names of type variables, which OCaml shares across a whole `let ... and ...`. */
export function printScoped(type: TargetType | PlainType, scope: string): Term {
  const go = (part: TargetType | PlainType): Term => printScoped(part, scope);
  switch (type.kind) {
    case "parameter":
      return atom(typeVariable(type.id) + scope);
    case "weak":
      throw new CompilerFault("a weak type variable in a declaration");
    case "named":
      return applyType({ kind: "type", name: type.name }, type.args.map(go));
    case "tuple":
      return product(type.items.map(go));
    case "arrow": {
      const direct = go(type.result);
      const result = "monadic" in type && !type.monadic ? direct : applyType("Eff.t", [direct]);
      const parameters = type.parameters.map((parameter) => atLeast(LEVEL.multiply, go(parameter)));
      return { doc: group(join([...parameters, result.doc], " ->", LINE)), level: LEVEL.open };
    }
  }
}

function parametersOf(type: TargetType): number[] {
  if (type.kind === "parameter") return [type.id];
  if (type.kind === "arrow") return [...type.parameters, type.result].flatMap(parametersOf);
  return (type.kind === "named" ? type.args : type.items).flatMap(parametersOf);
}

export function printQuantified(type: TargetType): Doc {
  const variables = [...new Set(parametersOf(type))].map(typeVariable);
  return join([variables.length > 0 ? `${variables.join(" ")}. ` : "", printType(type).doc]);
}
