// α ≤ β⁺ ≤ γ  ⟶  β ↦ α, α ≤ γ
import { liveNodes, merge } from "../infer/graph.ts";
import { type Phase, workList } from "./phase.ts";

export const bridgeIn: Phase = {
  name: "bridge in",
  rule: "A parameter that is not negative becomes its only lower bound.",
  run(graph, report) {
    workList(liveNodes(graph), (node) => {
      if (node.negative || node.lower.size !== 1) return [];
      const [edge] = node.lower;
      // Below `δ ≤ O ∪ node` the least solution is δ without O, which no dirt can say.
      if (!edge || edge[1].length > 0) return [];
      const [bound] = edge;
      const touched = [bound, ...node.upper.keys()];
      merge(node, node.floor, bound);
      report(node, bound);
      return touched;
    });
  },
};
