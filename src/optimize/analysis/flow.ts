// Which functions can reach which calls, found by unification. A class whose every function and every call is in
// sight is closed, and its calling convention may be changed.
import type { Variable } from "../../ir/name.ts";
import { type Pattern, patternVariables } from "../../ir/pattern.ts";
import type { Block, Computation, Definition, Lambda, Value } from "../../ir/term.ts";
import { innerBlocks, operands, valueParts } from "../../ir/traverse.ts";

export interface FlowClass {
  parent: FlowClass | null;
  /** Its values come from, or go to, code that is not in sight: another definition, data, an operation. */
  open: boolean;
  /** Set once it is known to hold functions. */
  signature: {
    readonly parameters: readonly FlowClass[];
    readonly result: FlowClass;
    readonly handler: boolean;
  } | null;
}

export interface Flow {
  /** The class of a function that the code makes, or of a callee. */
  of(value: Value): FlowClass;
  /** The class of what the functions of a class give. */
  resultOf(functions: FlowClass): FlowClass | null;
}

function find(start: FlowClass): FlowClass {
  let root = start;
  while (root.parent) root = root.parent;
  for (let node = start; node.parent && node.parent !== root; ) {
    const next: FlowClass = node.parent;
    node.parent = root;
    node = next;
  }
  return root;
}

function unify(first: FlowClass, second: FlowClass): void {
  const pairs: [FlowClass, FlowClass][] = [[first, second]];
  for (const pair of pairs) {
    const [left, right] = [find(pair[0]), find(pair[1])];
    if (left === right) continue;
    left.parent = right;
    right.open ||= left.open;
    const [own, other] = [left.signature, right.signature];
    right.signature ??= own;
    if (!own || !other) continue;
    pairs.push([own.result, other.result]);
    for (const [index, parameter] of own.parameters.entries())
      pairs.push([parameter, other.parameters[index] ?? parameter]);
  }
}

/** Free variables, and what `code` gives, are open. No function object may occur twice in it. */
export function analyseFlow(code: Block | Definition): Flow {
  const all: FlowClass[] = [];
  const variables = new Map<number, FlowClass>();
  const lambdas = new Map<Lambda, FlowClass>();
  const make = (open: boolean, signature: FlowClass["signature"] = null): FlowClass => {
    const made = { parent: null, open, signature };
    if (open || signature) all.push(made);
    return made;
  };
  const leak = (leaked: FlowClass): void => unify(leaked, make(true));
  const bind = (variable: Variable, bound: FlowClass): FlowClass => {
    variables.set(variable.id, bound);
    return bound;
  };
  const bindOpen = (pattern: Pattern): void => {
    for (const variable of patternVariables(pattern)) bind(variable, make(true));
  };

  function value(given: Value): FlowClass {
    if (given.kind === "variable") return variables.get(given.variable.id) ?? bind(given.variable, make(true));
    if (given.kind !== "lambda") {
      for (const part of valueParts(given)) leak(value(part));
      return make(true);
    }
    const parameters = given.parameters.map((parameter) => bind(parameter, make(false)));
    const made = make(false, { parameters, result: block(given.body), handler: given.handler });
    lambdas.set(given, made);
    return made;
  }

  function computation(given: Computation): FlowClass {
    const result = make(false);
    switch (given.kind) {
      case "return":
        return value(given.value);
      case "apply":
        unify(value(given.callee), make(false, { parameters: given.args.map(value), result, handler: given.handler }));
        return result;
      case "match":
        leak(value(given.scrutinee));
        for (const { pattern, body } of given.cases) {
          bindOpen(pattern);
          unify(block(body), result);
        }
        return result;
      case "primitive":
      case "perform":
      case "abort":
      case "handle":
      case "check":
      case "fail":
        // A handler's own variables are free when first met, and so open.
        for (const operand of operands(given)) leak(value(operand));
        for (const inner of innerBlocks(given)) leak(block(inner));
        return given.kind === "abort" || given.kind === "fail" ? result : make(true);
    }
  }

  function block({ steps, result }: Block): FlowClass {
    for (const step of steps) {
      if (step.kind === "let") bind(step.variable, computation(step.computation));
      else if (step.kind === "unpack") {
        leak(value(step.value));
        bindOpen(step.pattern);
      } else {
        for (const { variable } of step.bindings) bind(variable, make(false));
        for (const { variable, lambda } of step.bindings)
          unify(value(lambda), variables.get(variable.id) ?? make(true));
      }
    }
    return computation(result);
  }

  if ("steps" in code) leak(block(code));
  else if (code.kind === "value") leak(block(code.body));
  else for (const { lambda } of code.members) leak(value(lambda));

  const opened = new Set(all.map(find).filter((each) => each.open));
  for (const each of opened) {
    each.open = true;
    if (each.signature)
      for (const part of [...each.signature.parameters, each.signature.result]) opened.add(find(part));
  }

  const outside = make(true);
  return {
    of(given) {
      const found =
        given.kind === "lambda" ? lambdas.get(given) : given.kind === "variable" && variables.get(given.variable.id);
      return found ? find(found) : outside;
    },
    resultOf: ({ signature }) => signature && find(signature.result),
  };
}
