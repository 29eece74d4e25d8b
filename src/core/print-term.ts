// CoreEff's terms, for `effc explain --dump core`. `v ▷ γ` is a cast; `ω` and `ϖ` are the scheme's coercion parameters.
import { CompilerFault } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import type { Name } from "../ir/name.ts";
import { hang, notation, showCall, showData, showGlobal, showGroup, showVariable } from "../ir/notation.ts";
import { showConstant } from "../syntax/constant.ts";
import { showName } from "../syntax/token.ts";
import type { Coercion, DirtCoercion } from "./coercion.ts";
import type { Context } from "./context.ts";
import { rowDirt, sameDirt } from "./dirt.ts";
import { type Lettering, showDirt, showEffectType } from "./print.ts";
import type { Computation, Definition, Value } from "./term.ts";
import type { Type } from "./type.ts";

export const GREEK: Lettering = { type: (id) => `α${id + 1}`, dirt: (id) => `δ${id + 1}`, weak: () => "'_weak" };

function showDirtCoercion({ from, to, path }: DirtCoercion): string {
  if (sameDirt(from, to)) return `⟨{${showDirt(from, GREEK)}}⟩`;
  const through = path.map((index) => ` by ϖ${index + 1}`).join("");
  return `({${showDirt(from, GREEK)}} ≤ {${showDirt(to, GREEK)}}${through})`;
}

function showCoercion(coercion: Coercion): string {
  switch (coercion.kind) {
    case "reflexive":
      return `⟨${showEffectType(coercion.type, GREEK)}⟩`;
    case "parameters":
      return coercion.path.map((index) => `ω${index + 1}`).join(" ; ");
    case "named": {
      const args = coercion.args.map(({ forward, backward }) =>
        [forward && `+${showCoercion(forward)}`, backward && `-${showCoercion(backward)}`].filter(Boolean).join(" "),
      );
      return `(${args.join(", ")}) ${showGlobal(coercion.name)}`;
    }
    case "tuple":
      return `(${coercion.items.map(showCoercion).join(" * ")})`;
    case "arrow": {
      const { parameters, result, dirt } = coercion;
      return `(${parameters.map(showCoercion).join(", ")} -> ${showCoercion(result)} ! ${showDirtCoercion(dirt)})`;
    }
  }
}

function showContext({ types, dirts, typeEdges, dirtEdges }: Context): string {
  const parameters = [
    ...types.map(({ id }) => GREEK.type(id)),
    ...dirts.map(GREEK.dirt),
    ...typeEdges.map(({ from, to }, index) => `(ω${index + 1} : ${GREEK.type(from)} ≤ ${GREEK.type(to)})`),
    ...dirtEdges.map(({ from, operations, to }, index) => {
      const [lower, upper] = [rowDirt(from), { operations, row: to }].map((dirt) => showDirt(dirt, GREEK));
      return `(ϖ${index + 1} : {${lower}} ≤ {${upper}})`;
    }),
  ];
  return parameters.length > 0 ? `Λ ${parameters.join(" ")}.\n` : "";
}

function nameOf(type: Type): Name {
  if (type.kind !== "named") throw new CompilerFault("data of a type without a name");
  return type.name;
}

export function printCore(definition: Definition, signature: Signature): string {
  const show = notation(signature, value, computation);

  function value(given: Value): string {
    switch (given.kind) {
      case "variable":
        return showVariable(given.variable);
      case "global": {
        const { typeCoercions, dirtCoercions } = given.instance;
        const coercions = [...typeCoercions.map(showCoercion), ...dirtCoercions.map(showDirtCoercion)];
        return showGlobal(given.name) + (coercions.length > 0 ? `[${coercions.join(", ")}]` : "");
      }
      case "constant":
        return showConstant(given.constant);
      case "lambda":
        return `(${show.lambda(`fun [${showEffectType(given.type, GREEK)}]`, given.parameters, given.body)})`;
      case "cast":
        return `(${value(given.value)} ▷ ${showCoercion(given.coercion)})`;
      case "tuple":
      case "list":
        return showData(given, value, signature);
      case "construct":
      case "record":
        return showData({ ...given, type: nameOf(given.type) }, value, signature);
    }
  }

  function computation(given: Computation): string {
    switch (given.kind) {
      case "return":
        return `return ${value(given.value)}`;
      case "apply":
        return showCall(value(given.callee), given.args.map(value));
      case "primitive":
        return showCall(showName(given.primitive), given.args.map(value));
      case "perform":
      case "abort":
        return `${given.kind} (${showGlobal(given.operation)} ${value(given.argument)})`;
      case "match":
        return show.match(value(given.scrutinee), given.cases);
      case "handle":
        return show.handle(`handle ${showDirtCoercion(given.forwarding)}`, given);
      case "check":
        return hang("check", show.block(given.body));
      case "fail":
        return "fail";
      case "cast":
        return `(${computation(given.computation)}) ▷ ${showCoercion(given.coercion)} ! ${showDirtCoercion(given.dirt)}`;
    }
  }

  const context = showContext(definition.context);
  if (definition.kind === "value")
    return context + hang(`let ${showGlobal(definition.name)} =`, show.block(definition.body));
  const members = definition.members.map(({ name, variable, lambda }): [string, string] => [
    `${showGlobal(name)} as ${showVariable(variable)}`,
    value(lambda),
  ]);
  return context + showGroup("let rec", members);
}
