// if a = b then … else if a < b then …  ⟶  let c = compare a b in if c = 0 then … else if c < 0 then …
//
// A search in a tree asks about the same two keys twice, and each question would walk them.
import type { Fresh } from "../ir/build.ts";
import { BUILTIN, makeName, type Variable } from "../ir/name.ts";
import { type Comparison, isComparison } from "../ir/primitive.ts";
import type { Block, Computation, Expression, PrimitiveCall, Shape, Step } from "./form.ts";
import { type FormRewriter, mapExpression, mapFormComputation, mapFormStep } from "./rewrite.ts";
import { visitForm } from "./walk.ts";

const INT: Shape = { kind: "named", name: makeName(BUILTIN, "int"), args: [] };
const MIRRORED = { "=": "=", "<>": "<>", "<": ">", ">": "<", "<=": ">=", ">=": "<=" } as const;

interface Question {
  readonly call: PrimitiveCall;
  readonly primitive: Comparison;
  readonly left: number;
  /** The same for both orders of the two variables. */
  readonly pair: string;
}

/** A comparison of two variables that takes more than an instruction. */
function questionOf(node: Expression | Computation): Question | null {
  if (node.kind !== "primitive" || !isComparison(node.primitive)) return null;
  const { primitive, shape, args } = node;
  const [a, b] = args;
  if (a?.kind !== "variable" || b?.kind !== "variable" || !shape || shape.kind === "unknown") return null;
  if (shape.kind === "named" && shape.name.module === BUILTIN && shape.args.length === 0) {
    if (shape.name.text !== "string" || primitive === "=" || primitive === "<>") return null;
  }
  const [left, right] = [a.variable.id, b.variable.id];
  return { call: node, primitive, left, pair: `${Math.min(left, right)} ${Math.max(left, right)}` };
}

/** One that is asked before anything else is done, so that it may become a step of its own. */
function leading(node: Expression | Computation): Question | null {
  if (node.kind === "value" || node.kind === "return") return leading(node.value);
  if (node.kind === "match") return leading(node.scrutinee);
  return node.kind === "conditional" ? leading(node.test) : questionOf(node);
}

export function shareComparisons(root: Block, fresh: Fresh): Block {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  const count = (node: Expression | Computation): void => {
    const pair = questionOf(node)?.pair;
    if (pair) (seen.has(pair) ? repeated : seen).add(pair);
  };
  visitForm(root, { expression: count, computation: count });
  if (repeated.size === 0) return root;
  const answers = new Map<string, { readonly order: Variable; readonly left: number }>();

  function answered(node: Expression | Computation): Expression | null {
    const question = questionOf(node);
    const answer = question && answers.get(question.pair);
    if (!question || !answer) return null;
    const { at } = question.call;
    const primitive = answer.left === question.left ? question.primitive : MIRRORED[question.primitive];
    const zero: Expression = { kind: "constant", at, constant: { kind: "int", value: 0n } };
    return { kind: "primitive", at, primitive, args: [{ kind: "variable", variable: answer.order }, zero], shape: INT };
  }

  const go: FormRewriter = {
    expression: (given) => answered(given) ?? mapExpression(given, go),
    lambda: (given) => ({ ...given, body: block(given.body) }),
    computation(given) {
      const value = answered(given);
      return value ? { kind: "value", value } : mapFormComputation(given, go);
    },
    branch: block,
    enclosed: block,
  };

  function block(given: Block): Block {
    const steps: Step[] = [];
    const own: string[] = [];
    const ask = (computation: Computation): void => {
      const question = leading(computation);
      if (!question || !repeated.has(question.pair) || answers.has(question.pair)) return;
      const order = fresh("order");
      steps.push({ kind: "let", variable: order, computation: { ...question.call, primitive: "compare" } });
      answers.set(question.pair, { order, left: question.left });
      own.push(question.pair);
    };
    for (const step of given.steps) {
      if ("computation" in step) ask(step.computation);
      steps.push(mapFormStep(step, go));
    }
    ask(given.result);
    const result = go.computation(given.result);
    for (const pair of own) answers.delete(pair);
    return { steps, result };
  }

  return block(root);
}
