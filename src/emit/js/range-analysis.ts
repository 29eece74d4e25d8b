// Finds the range of each integer variable of a definition, and of its functions' results.
//
// A *word* is a variable that holds an unsigned 32-bit number as the signed one with the same bits. Engines keep those
// in registers, where they would put the unsigned one on the heap at each call and each turn of a loop.
import { nth, present } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import {
  type Block,
  type Computation,
  type Expression,
  type Global,
  globalKey,
  type Lambda,
} from "../../lower/form.ts";
import { computationBlocks, computationOperands, expressionParts, functionsOf } from "../../lower/walk.ts";
import { threshold } from "../../threshold.ts";
import { type Assumptions, createAssumptions } from "./assumptions.ts";
import { ANY, INT32, isBitwise, type Range, rangeOf, UINT32, union, widened, within } from "./ranges.ts";

export interface Ranges {
  /** For the printer to narrow as it enters cases. */
  readonly known: Assumptions;
  readonly words: ReadonlySet<number>;
  /** The parameters of the local functions that have words among them. */
  readonly wordTakers: ReadonlyMap<number, readonly Variable[]>;
  /** By the bodies that were given. */
  readonly results: ReadonlyMap<Block, Range | null>;
}

export interface RangeQuestion {
  readonly bodies: readonly Block[];
  /** The definition's own functions, by the keys of their globals. */
  readonly members: ReadonlyMap<string, Block>;
  /** Local functions that are never used as values. */
  isOnlyCalled(variable: Variable): boolean;
  resultOf(global: Global): Range;
}

const MAX_ROUNDS = threshold(16, 4);

function isWord(range: Range | null | undefined): boolean {
  return !!range && within(range, UINT32) && !within(range, INT32);
}

/**
 * A cautious round takes parameters and results to be anything. Hopeful ones start from nothing and repeat.
 * The first fills `stops` with a constant that each variable is tested against.
 */
function analyse(
  question: RangeQuestion,
  isHopeful: boolean,
  stops: Map<number, number>,
): (Ranges & { readonly hasBits: boolean }) | null {
  const variables = new Map<number, Range | null>();
  const results = new Map<Block, Range | null>();
  const functions = new Map<number, Lambda>();
  const words = new Set<number>();
  const knowledge = createAssumptions(
    (id) => (variables.has(id) ? (variables.get(id) ?? null) : ANY),
    isHopeful ? undefined : (id, constant) => stops.has(id) || stops.set(id, constant),
  );
  let hasBits = false;
  let changed = true;

  function raise<Key>(ranges: Map<Key, Range | null>, key: Key, range: Range | null, stop?: number): void {
    const old = ranges.get(key);
    if (!range || (old && within(range, old))) return;
    ranges.set(key, widened(old ? union(old, range) : range, stop));
    changed = true;
  }

  function inside(value: Expression): void {
    hasBits ||= isBitwise(value);
    if (value.kind === "lambda") block(value.body);
    else for (const part of expressionParts(value)) inside(part);
  }

  function called(callee: Expression, args: readonly Expression[]): Range | null {
    const local = callee.kind === "variable" ? functions.get(callee.variable.id) : undefined;
    for (const [index, { id }] of local?.parameters.entries() ?? []) {
      const arg = args[index];
      if (variables.has(id)) raise(variables, id, arg ? rangeOf(arg, knowledge) : ANY, stops.get(id));
    }
    const body = callee.kind === "global" ? question.members.get(globalKey(callee.global)) : local?.body;
    if (body) return isHopeful ? (results.get(body) ?? null) : ANY;
    return callee.kind === "global" ? question.resultOf(callee.global) : ANY;
  }

  function arms(node: Extract<Computation, { readonly kind: "match" }>): Range | null {
    let all: Range | null = null;
    knowledge.inCases(node, (index) => {
      const range = block(nth(node.cases, index).body);
      all = all && range ? union(all, range) : (all ?? range);
      return false;
    });
    return all;
  }

  function computation(node: Computation): Range | null {
    for (const operand of computationOperands(node)) inside(operand);
    if (node.kind === "match") return arms(node);
    if (node.kind === "force") return block(node.body);
    for (const body of computationBlocks(node)) block(body);
    if (node.kind === "value" || node.kind === "return") return rangeOf(node.value, knowledge);
    if (node.kind === "primitive") return rangeOf(node, knowledge);
    if (node.kind === "call") return called(node.callee, node.args);
    return node.kind === "abort" || node.kind === "fail" ? null : ANY;
  }

  function block({ steps, result }: Block): Range | null {
    const bodies: Block[] = [];
    for (const step of steps) {
      const bindings = functionsOf(step);
      for (const { variable, lambda } of bindings) {
        bodies.push(lambda.body);
        if (!isHopeful || functions.has(variable.id)) continue;
        functions.set(variable.id, lambda);
        if (question.isOnlyCalled(variable)) for (const { id } of lambda.parameters) variables.set(id, null);
      }
      if (step.kind === "unpack") inside(step.value);
      else if (step.kind !== "rec" && bindings.length === 0) {
        const source = step.computation;
        const range = computation(source);
        if (range !== ANY || isHopeful) variables.set(step.variable.id, range);
        if (isWord(range) && "value" in source && isBitwise(source.value)) words.add(step.variable.id);
      }
    }
    const range = computation(result);
    // After their callers, whose arguments they need.
    for (const body of bodies.toReversed()) raise(results, body, block(body));
    return range;
  }

  for (let round = 0; changed && (isHopeful || round === 0); round++) {
    if (round === MAX_ROUNDS) return null;
    changed = false;
    words.clear();
    for (const body of question.bodies) raise(results, body, block(body));
  }
  const wordTakers = new Map<number, readonly Variable[]>();
  for (const [id, { parameters }] of functions) {
    for (const parameter of parameters.filter((each) => isWord(variables.get(each.id)))) {
      words.add(parameter.id);
      wordTakers.set(id, parameters);
    }
  }
  return { known: createAssumptions((id) => variables.get(id) ?? ANY), words, wordTakers, results, hasBits };
}

/** Only bit operations gain enough from the ranges of parameters to be worth several rounds. */
export function findRanges(question: RangeQuestion): Ranges {
  const stops = new Map<number, number>();
  const cautious = present(analyse(question, false, stops), "ranges");
  return (cautious.hasBits && analyse(question, true, stops)) || cautious;
}
