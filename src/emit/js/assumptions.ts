// if i < n then i + 1 else …      Inside a case, the tests that led there bound the variables that they compared.
import { nth } from "../../invariant.ts";
import { type Comparison, isComparison } from "../../ir/primitive.ts";
import type { Computation, Expression } from "../../lower/form.ts";
import { type Knowledge, type Range, rangeOf, rangeOfConstant } from "./ranges.ts";
import { scalarOf } from "./shapes.ts";

type Match = Extract<Computation, { readonly kind: "match" }>;

/** The ranges of variables at the place that a walk has reached. */
export interface Assumptions extends Knowledge {
  /** Runs `work` on each case in turn, knowing that it matched and that those before it did not, until it gives true. */
  inCases(node: Pick<Match, "scrutinee" | "cases">, work: (index: number) => boolean): void;
}

const NEGATED = { "=": "<>", "<>": "=", "<": ">=", ">": "<=", "<=": ">", ">=": "<" } as const;
const MIRRORED = { "=": "=", "<>": "<>", "<": ">", ">": "<", "<=": ">=", ">=": "<=" } as const;

/** The part of `own` that stands in the relation to some of `other`. */
function restricted(own: Range, relation: Comparison, other: Range): Range {
  let { low, high } = own;
  if (relation === "<>" && other.low === other.high) {
    if (low === other.low) low++;
    if (high === other.low) high--;
  } else if (relation !== "<>") {
    if (relation[0] !== ">") high = Math.min(high, other.high - Number(relation === "<"));
    if (relation[0] !== "<") low = Math.max(low, other.low + Number(relation === ">"));
  }
  return low <= high ? { low, high } : own;
}

function isBool(value: Expression, truth: boolean): boolean {
  return value.kind === "constant" && value.constant.kind === "bool" && value.constant.value === truth;
}

/** `compared` is told of each constant that a variable is tested to equal. */
export function createAssumptions(
  everywhere: (id: number) => Range | null,
  compared?: (id: number, constant: number) => void,
): Assumptions {
  const here = new Map<number, Range | undefined>();
  const undo: [id: number, before: Range | undefined][] = [];
  const knowledge: Knowledge = { variable: (id) => here.get(id) ?? everywhere(id) };

  function relate(left: Expression, relation: Comparison, other: Range | null): void {
    if (left.kind !== "variable") return;
    const { id } = left.variable;
    const own = knowledge.variable(id);
    if (relation === "=" && other && other.low === other.high) compared?.(id, other.low);
    if (!own || !other) return;
    undo.push([id, here.get(id)]);
    here.set(id, restricted(own, relation, other));
  }

  function assume(test: Expression, truth: boolean): void {
    if (test.kind === "conditional") {
      // One branch is the opposite constant, so the other was taken.
      const taken = isBool(test.no, !truth) ? test.yes : isBool(test.yes, !truth) ? test.no : null;
      if (!taken) return;
      assume(test.test, taken === test.yes);
      assume(taken, truth);
    } else if (test.kind === "primitive" && isComparison(test.primitive) && scalarOf(test.shape) === "int") {
      const relation = truth ? test.primitive : NEGATED[test.primitive];
      relate(nth(test.args, 0), relation, rangeOf(nth(test.args, 1), knowledge));
      relate(nth(test.args, 1), MIRRORED[relation], rangeOf(nth(test.args, 0), knowledge));
    }
  }

  function matched({ scrutinee, cases }: Pick<Match, "scrutinee" | "cases">, index: number, truth: boolean): void {
    const { pattern } = nth(cases, index);
    if (pattern.kind !== "constant") return;
    const { constant } = pattern;
    if (constant.kind === "bool") assume(scrutinee, constant.value === truth);
    else if (constant.kind === "int") relate(scrutinee, truth ? "=" : "<>", rangeOfConstant(constant));
  }

  function backTo(length: number): void {
    for (const [id, before] of undo.splice(length).reverse()) here.set(id, before);
  }

  return {
    variable: knowledge.variable,
    inCases(node, work) {
      const start = undo.length;
      for (let index = 0; index < node.cases.length; index++) {
        const failed = undo.length;
        matched(node, index, true);
        const isLast = work(index);
        if (undo.length > failed) backTo(failed);
        if (isLast) break;
        matched(node, index, false);
      }
      if (undo.length > start) backTo(start);
    },
  };
}
