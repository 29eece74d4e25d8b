// A polymorphic operation. Generated code has it as a polymorphic value, with which OCaml would let a clause assume
// one instance. So callers get a module instead, whose clauses are records with a polymorphic field.
import { isAbortive, type OperationDeclaration } from "../../ir/declaration.ts";
import { qualifiedName } from "../../ir/module.ts";
import { type Doc, indent, join, NEWLINE } from "./doc.ts";
import { operationName } from "./identifiers.ts";
import { quoted } from "./literals.ts";
import { printShape } from "./shapes.ts";
import { atLeast, LEVEL } from "./term.ts";
import { printType, typeVariable } from "./types.ts";
import { speltOperation } from "./visibility.ts";

/** What callers write after `Op.`. Those of a copy are given their own names in its submodule. */
export function operationModule(operation: OperationDeclaration): string {
  const spelt = speltOperation(operation);
  return spelt === `${operationName(operation.name)}'generic` ? operation.name.text : `Generic_${spelt}`;
}

export function printPolymorphicOperation(operation: OperationDeclaration): Doc[] {
  const { name, parameters } = operation;
  const value = speltOperation(operation);
  const all = `${parameters.map((_, id) => typeVariable(id)).join(" ")}. `;
  const [argument, result] = [operation.argument, operation.result].map((type) => atLeast(LEVEL.atom, printType(type)));
  const from = argument ?? "";
  const to = result ?? "";
  const shapes = (text: string, separator: string): string => parameters.map(() => separator + text).join("");
  const packet = `(argument${shapes("_", ", ")})`;
  const maker = isAbortive(operation) ? "Eff_monad.abortive" : "Eff_monad.operation";
  const shape = atLeast(LEVEL.atom, printShape(operation.argument, "Eff_shape."));
  const members = [
    join(["type answer' = { answer : ", all, from, " -> ", to, " }"]),
    join(["type 'result clause' = { clause : ", all, from, " -> (", to, " -> 'result Eff.t) -> 'result Eff.t }"]),
    `let perform argument = Eff.perform ${value} (argument${shapes("Eff_shape.Unknown", ", ")})`,
    `let answer { answer } = Eff.answer ${value} (fun ${packet} -> answer argument)`,
    `let clause { clause } = Eff.clause ${value} (fun ${packet} resume -> clause argument resume)`,
  ];
  return [
    join([
      `type ${value} = { ${value} : ${all}(`,
      from,
      `${shapes("Eff_shape.t", " * ")}, `,
      to,
      ") Eff.operation } [@@unboxed]",
    ]),
    join([
      `let ${value} : ${value} = Eff_monad.generalise (${maker} ${quoted(qualifiedName(name))} (Eff_shape.Packet `,
      shape,
      "))",
    ]),
    `let ${value} = ${value}.${value}`,
    ...(operation.visibility
      ? []
      : [
          join([
            `module ${operationModule(operation)} = struct`,
            indent(NEWLINE, join(members, NEWLINE)),
            NEWLINE,
            "end",
          ]),
        ]),
  ];
}
