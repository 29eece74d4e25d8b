// The lowered form, for `effc explain --dump lowered`. `let*` is the monad's bind, and `return` its unit.
import type { Signature } from "../ir/declaration.ts";
import { hang, notation, showCall, showData, showGlobal, showGroup, showVariable } from "../ir/notation.ts";
import { showConstant } from "../syntax/constant.ts";
import { showName } from "../syntax/token.ts";
import type { Computation, Definition, Expression, Global, PrimitiveCall, Shape } from "./form.ts";

function showCode({ name, role }: Global): string {
  return showGlobal(name) + (role === "main" ? "" : `'${role}`);
}

function showShape(shape: Shape): string {
  switch (shape.kind) {
    case "variable":
      return showVariable(shape.variable);
    case "unknown":
    case "weak":
      return "?";
    case "named":
      return (shape.args.length > 0 ? `(${shape.args.map(showShape).join(", ")}) ` : "") + showGlobal(shape.name);
    case "tuple":
      return `(${shape.items.map(showShape).join(" * ")})`;
    case "arrow":
      return `(${shape.parameters.map(showShape).join(", ")} -> ${showShape(shape.result)})`;
  }
}

export function printLowered(definition: Definition, signature: Signature): string {
  const show = notation(signature, expression, computation);

  function primitive({ primitive, shape, args }: PrimitiveCall): string {
    return showCall(showName(primitive) + (shape ? `<${showShape(shape)}>` : ""), args.map(expression));
  }

  function expression(given: Expression): string {
    switch (given.kind) {
      case "variable":
        return showVariable(given.variable);
      case "global":
        return showCode(given.global);
      case "constant":
        return showConstant(given.constant);
      case "lambda":
        return `(${show.lambda("fun", given.parameters, given.body)})`;
      case "primitive":
        return primitive(given);
      case "conditional":
        return `(if ${expression(given.test)} then ${expression(given.yes)} else ${expression(given.no)})`;
      case "cast":
        return showCall("cast", [expression(given.value)]);
      case "shape":
        return `<${showShape(given.shape)}>`;
      case "tuple":
      case "list":
      case "construct":
      case "record":
        return showData(given, expression, signature);
    }
  }

  function computation(given: Computation): string {
    switch (given.kind) {
      case "value":
        return expression(given.value);
      case "return":
        return `return ${expression(given.value)}`;
      case "call":
        return showCall(expression(given.callee), given.args.map(expression));
      case "primitive":
        return primitive(given);
      case "perform":
      case "abort":
        return `${given.kind} (${showGlobal(given.operation)} ${expression(given.argument)})`;
      case "match":
        return show.match(expression(given.scrutinee), given.cases);
      case "handle":
        return show.handle(
          `${given.bodyMonadic ? "handle" : "try"}${given.cell ? ` <cell ${showVariable(given.cell)}>` : ""}`,
          given,
        );
      case "force":
      case "check":
        return hang(given.kind, show.block(given.body));
      case "fail":
        return "fail";
    }
  }

  if (definition.kind === "value") return hang(`let ${showCode(definition.global)} =`, show.block(definition.body));
  return showGroup(
    "let rec",
    definition.members.map(({ global, lambda }) => [showCode(global), expression(lambda)]),
  );
}
