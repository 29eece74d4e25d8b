// Builds parameter contexts directly, without a program.
import { noConstraints } from "../../src/infer/constraints.ts";
import { reduce } from "../../src/infer/reduce.ts";
import { solve } from "../../src/infer/solution.ts";
import { BUILTIN_TYPES } from "../../src/ir/declaration.ts";

export const signature = { type: (name) => BUILTIN_TYPES.find((type) => type.name.key === name.key) };

export const alpha = (id, skeleton = 0) => ({ kind: "parameter", id, skeleton });

/** `dirt("AB", 1)` is {A, B} ∪ δ1. */
export const dirt = (operations, row = null) => ({ operations: [...operations].sort(), row });

export const arrow = (parameter, effects, result) => ({
  kind: "arrow",
  parameters: [parameter],
  result,
  dirt: effects,
  handler: false,
});

/** `types` and `dirts` give each parameter's polarity: "+", "-", "+-" or "". */
export function reduced({ types = [], dirts = [], subtypes = [], subdirts = [] }, precise = false) {
  const constraints = {
    ...noConstraints(),
    types: types.map((_, id) => alpha(id)),
    dirtCount: dirts.length,
    subtypes: subtypes.map(([from, to]) =>
      typeof from === "number" ? { from: alpha(from), to: alpha(to) } : { from, to },
    ),
    subdirts: subdirts.map(([from, to]) => ({ from, to })),
  };
  const graphs = reduce(constraints, { ...signature, precise });
  for (const [sort, polarities] of Object.entries({ types, dirts })) {
    for (const [id, polarity] of polarities.entries()) {
      Object.assign(graphs[sort].nodes[id], { positive: polarity.includes("+"), negative: polarity.includes("-") });
    }
  }
  return { graphs, constraints, solution: () => solve(graphs, constraints.types, signature, null) };
}
