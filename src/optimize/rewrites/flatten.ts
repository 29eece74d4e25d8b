// fun a -> … fun b -> e  ⟶  let deep a b = e in fun a -> … fun b -> deep a b, where e stands under 150 blocks
//
// Passes use stack for each level of nesting, and some take time for each too. Cutting a deep definition into pieces
// once spares them all. This happens with or without the optimiser.

import { call, define, lambda, unit, use } from "../../ir/build.ts";
import { discarderOf } from "../../ir/clauses.ts";
import { isPolymorphic, type Signature } from "../../ir/declaration.ts";
import type { Variable } from "../../ir/name.ts";
import { patternVariables } from "../../ir/pattern.ts";
import type { Block, Definition, Step, Value } from "../../ir/term.ts";
import { mapBlock, mapComputation, mapStep, mapValue, type Rewriter, rewriter } from "../../ir/traverse.ts";
import { threshold } from "../../threshold.ts";

/** More than inlining may reach, so that no piece is put back. */
const DEEPEST = threshold(150, 7);

interface Piece {
  readonly variable: Variable;
  readonly parent: Piece | null;
  body: Block;
  /** Of its call. Filled in last, when the pieces inside it are known. */
  readonly args: Value[];
  readonly used: Map<number, Variable>;
  readonly bound: Set<number>;
}

interface Flattening {
  readonly signature: Signature;
  /** Variables are not fresh yet, so new ones count down from -1. */
  lastId: number;
}

/** A polymorphic clause has types of its own, so its pieces stay inside it. */
function flattenClause(body: Block, flattening: Flattening): Block {
  const bound = new Set<number>();
  const kept = discarderOf(body) ? 1 : 0;
  const rest = { ...body, steps: body.steps.slice(kept) };
  binding(bound).block(rest);
  const { steps, result } = flattenBody(rest, (id) => !bound.has(id), flattening);
  return { steps: [...body.steps.slice(0, kept), ...steps], result };
}

function binding(bound: Set<number>, others: Partial<Rewriter> = {}): Rewriter {
  return rewriter({
    binder(variable) {
      bound.add(variable.id);
      return variable;
    },
    pattern(pattern) {
      for (const { id } of patternVariables(pattern)) bound.add(id);
      return pattern;
    },
    ...others,
  });
}

function flattenBody(root: Block, inScope: (id: number) => boolean, flattening: Flattening): Block {
  const generic = new Set<Block>();
  const pieces: Piece[] = [];
  const cut = (body: Block, parent: Piece | null): Piece => {
    const variable = { id: --flattening.lastId, text: "deep" };
    const piece = { variable, parent, body, args: [], used: new Map(), bound: new Set<number>() };
    pieces.push(piece);
    return piece;
  };
  const whole = cut(root, null);
  for (const piece of pieces) {
    let depth = 0;
    let isFlat = false;
    const go: Rewriter = binding(piece.bound, {
      computation(computation) {
        for (const { operation, body } of computation.kind === "handle" ? computation.clauses : [])
          if (isPolymorphic(flattening.signature.operation(operation))) generic.add(body);
        return mapComputation(computation, go);
      },
      value(value) {
        if (value.kind === "variable") piece.used.set(value.variable.id, value.variable);
        return mapValue(value, go);
      },
      block(block) {
        if (isFlat) return mapBlock(block, go);
        if (generic.has(block)) {
          isFlat = true;
          const mapped = mapBlock(flattenClause(block, flattening), go);
          isFlat = false;
          return mapped;
        }
        if (depth === DEEPEST) {
          // A discarder must see the continuation itself, not a parameter that stands for it.
          const kept = discarderOf(block) ? 1 : 0;
          const { variable, args } = cut({ ...block, steps: block.steps.slice(kept) }, piece);
          const steps = block.steps.slice(0, kept).map((step) => mapStep(step, go, []));
          return { steps, result: call(use(variable, block.result.at), args, block.result.at) };
        }
        depth++;
        const mapped = mapBlock(block, go);
        depth--;
        return mapped;
      },
    });
    piece.body = go.block(piece.body);
  }

  const steps: Step[] = [];
  for (const { variable, parent, body, args, used, bound } of pieces.slice(1).reverse()) {
    const { at } = body.result;
    const free = [...used.values()].filter(({ id }) => !bound.has(id) && !inScope(id));
    for (const each of free) {
      parent?.used.set(each.id, each);
      args.push(use(each, at));
    }
    if (free.length === 0) args.push(unit(at));
    steps.push(define(variable, lambda(free.length > 0 ? free : [{ id: --flattening.lastId, text: "" }], body, at)));
  }
  return { steps: [...steps, ...whole.body.steps], result: whole.body.result };
}

/** A piece's parameters are the very variables that it takes from around it, so the result must be cloned. */
export function flatten(definition: Definition, signature: Signature): Definition {
  if (definition.at.to - definition.at.from < DEEPEST) return definition;
  const flattening = { signature, lastId: 0 };
  if (definition.kind === "value")
    return { ...definition, body: flattenBody(definition.body, () => false, flattening) };
  const names = new Set(definition.members.map(({ variable }) => variable.id));
  const members = definition.members.map((member) => {
    const body = flattenBody(
      member.lambda.body,
      (id) => names.has(id) || member.lambda.parameters.some((each) => each.id === id),
      flattening,
    );
    return { ...member, lambda: { ...member.lambda, body } };
  });
  return { ...definition, members };
}
