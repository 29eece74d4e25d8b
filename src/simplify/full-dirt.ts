// δ₁ ≤ δ, δ₂ ≤ δ  ⟶  δ ↦ any
import { ANY_DIRT, unionOperations } from "../core/dirt.ts";
import { liveNodes, solveNode } from "../infer/graph.ts";
import { isNeutral } from "../infer/polarity.ts";
import { type Phase, workList } from "./phase.ts";

/** The dual of empty dirt, kept to neutral parameters: a negative one would only make callers' functions monadic. */
export const fullDirt: Phase = {
  name: "full dirt",
  rule: "A neutral dirt parameter with no upper bound becomes the greatest dirt.",
  run(graph, report) {
    workList(liveNodes(graph), (node) => {
      if (!isNeutral(node) || node.upper.size > 0 || node.lower.size === 0) return [];
      const touched = [...node.lower.keys()];
      solveNode(node, unionOperations(ANY_DIRT.operations, node.floor));
      report(node, null);
      return touched;
    });
  },
};
