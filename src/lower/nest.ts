// let t = a + b in let u = t < n in match u with …  ⟶  match a + b < n with …
//
// Puts temporaries that are used once back where they came from, for the reader and for the target's compiler.
import { threshold } from "../threshold.ts";
import type { Block, Computation, Expression, Step } from "./form.ts";
import { type FormRewriter, mapExpression, mapFormComputation, mapFormStep } from "./rewrite.ts";
import { expressionParts, visitForm } from "./walk.ts";

/** A long chain of operators is cut at this height, so that it does not become depth. */
const TALLEST = threshold(24, 3);

function isBoolean(expression: Expression): boolean {
  return expression.kind === "constant" && expression.constant.kind === "bool";
}

function onlyValue({ steps, result }: Block): Expression | null {
  return steps.length === 0 && result.kind === "value" ? result.value : null;
}

function asConditional(computation: Computation): Expression | null {
  if (computation.kind !== "match" || computation.cases.length !== 2) return null;
  const [first, second] = computation.cases;
  if (!first || !second || first.pattern.kind !== "constant" || first.pattern.constant.kind !== "bool") return null;
  const { value } = first.pattern.constant;
  const other = second.pattern;
  const opposite = other.kind === "constant" && other.constant.kind === "bool" && other.constant.value !== value;
  const [one, two] = [onlyValue(first.body), onlyValue(second.body)];
  if (!one || !two || !(opposite || other.kind === "wildcard")) return null;
  return { kind: "conditional", test: computation.scrutinee, yes: value ? one : two, no: value ? two : one };
}

export function nest(root: Block): Block {
  const uses = new Map<number, { count: number; depth: number }>();
  const callees = new Set<number>();
  visitForm(root, {
    expression(expression, depth) {
      if (expression.kind !== "variable") return;
      uses.set(expression.variable.id, { count: (uses.get(expression.variable.id)?.count ?? 0) + 1, depth });
    },
    computation(computation) {
      if (computation.kind === "call" && computation.callee.kind === "variable")
        callees.add(computation.callee.variable.id);
    },
  });
  const moved = new Map<number, Expression>();
  let depth = 0;

  function fits(expression: Expression, room: number): boolean {
    return room > 0 && expressionParts(expression).every((part) => fits(part, room - 1));
  }

  function deeper(body: Block): Block {
    depth++;
    const nested = block(body);
    depth--;
    return nested;
  }

  const go: FormRewriter = {
    expression: (given) =>
      given.kind === "variable" ? (moved.get(given.variable.id) ?? given) : mapExpression(given, go),
    lambda: (given) => ({ ...given, body: deeper(given.body) }),
    computation: (given) => mapFormComputation(given, go),
    branch: block,
    enclosed: deeper,
  };

  function step(given: Step): Step | null {
    if (given.kind === "unpack" || given.kind === "rec") return mapFormStep(given, go);
    const { variable } = given;
    const nested = go.computation(given.computation);
    const value = nested.kind === "value" ? nested.value : asConditional(nested);
    if (!value) return { ...given, computation: nested };
    const used = uses.get(variable.id);
    const once = used?.count === 1 && used.depth === depth && !callees.has(variable.id) && variable.text === "";
    if (used && value.kind !== "variable" && !(once && fits(value, TALLEST))) {
      return { kind: "let", variable, computation: { kind: "value", value } };
    }
    moved.set(variable.id, value);
    return null;
  }

  function block(given: Block): Block {
    const steps: Step[] = [];
    for (const each of given.steps) {
      const nested = step(each);
      if (nested) steps.push(nested);
    }
    const result = go.computation(given.result);
    const value = asConditional(result);
    const logical =
      value?.kind === "conditional" && (isBoolean(value.yes) || isBoolean(value.no)) && fits(value, TALLEST);
    return { steps, result: logical ? { kind: "value", value } : result };
  }

  return block(root);
}
