// Terms without types, for `effc explain --dump term` and `--dump optimized`.
import { showConstant } from "../syntax/constant.ts";
import { showName } from "../syntax/token.ts";
import type { Signature } from "./declaration.ts";
import { hang, notation, showCall, showData, showGlobal, showGroup, showVariable } from "./notation.ts";
import type { Computation, Definition, Value } from "./term.ts";

export function printTerm(definition: Definition, signature: Signature): string {
  const show = notation(signature, value, computation);

  function value(given: Value): string {
    switch (given.kind) {
      case "variable":
        return showVariable(given.variable);
      case "global":
        return showGlobal(given.name);
      case "constant":
        return showConstant(given.constant);
      case "lambda":
        return `(${show.lambda(given.handler ? "handler" : "fun", given.parameters, given.body)})`;
      case "tuple":
      case "list":
      case "construct":
      case "record":
        return showData(given, value, signature);
    }
  }

  function computation(given: Computation): string {
    switch (given.kind) {
      case "return":
        return value(given.value);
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
        return show.handle(given.cell ? `handle <cell ${value(given.cell)}>` : "handle", given);
      case "check":
        return hang("check", show.block(given.body));
      case "fail":
        return "fail";
    }
  }

  if (definition.kind === "value") return hang(`let ${showGlobal(definition.name)} =`, show.block(definition.body));
  return showGroup(
    "let rec",
    definition.members.map(({ name, variable, lambda }) => [
      `${showGlobal(name)} as ${showVariable(variable)}`,
      value(lambda),
    ]),
  );
}
