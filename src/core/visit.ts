import type { Block, Computation, Definition, Value } from "./term.ts";

/** Calls `visit` on every value and computation, in no set order. */
export function visitCore(definition: Definition, visit: (term: Value | Computation) => void): void {
  const waiting: (Value | Computation | Block | null)[] =
    definition.kind === "value" ? [definition.body] : definition.members.map(({ lambda }) => lambda);
  for (let term = waiting.pop(); term !== undefined; term = waiting.pop()) {
    if (term === null) continue;
    if ("kind" in term) visit(term);
    for (const part of parts(term)) waiting.push(part);
  }
}

function parts(term: Value | Computation | Block): readonly (Value | Computation | Block | null)[] {
  if (!("kind" in term)) {
    const steps = term.steps.flatMap((step): readonly (Value | Computation)[] => {
      if (step.kind === "rec") return step.bindings.map(({ lambda }) => lambda);
      return [step.kind === "let" ? step.computation : step.value];
    });
    return [...steps, term.result];
  }
  switch (term.kind) {
    case "variable":
    case "global":
    case "constant":
    case "fail":
      return [];
    case "lambda":
    case "check":
      return [term.body];
    case "tuple":
      return term.items;
    case "list":
      return [...term.items, term.rest];
    case "record":
      return term.fields;
    case "construct":
    case "perform":
    case "abort":
      return [term.argument];
    case "cast":
      return ["value" in term ? term.value : term.computation];
    case "return":
      return [term.value];
    case "apply":
      return [term.callee, ...term.args];
    case "primitive":
      return term.args;
    case "match":
      return [term.scrutinee, ...term.cases.map(({ body }) => body)];
    case "handle":
      return [term.body, term.returned, ...term.clauses.map(({ body }) => body)];
  }
}
