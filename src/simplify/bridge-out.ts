// α ≤ β⁻ ≤ γ  ⟶  β ↦ γ, α ≤ γ        δ₁⁻ ≤ O ∪ δ₂  ⟶  δ₁ ↦ O ∪ δ₂
import { liveNodes, merge } from "../infer/graph.ts";
import { type Phase, workList } from "./phase.ts";

export const bridgeOut: Phase = {
  name: "bridge out",
  rule: "A parameter that is not positive becomes its only upper bound, with that edge's operations.",
  run(graph, report) {
    workList(liveNodes(graph), (node) => {
      if (node.positive || node.upper.size !== 1) return [];
      const [edge] = node.upper;
      if (!edge || edge[0] === graph.sink) return [];
      const [bound, label] = edge;
      const touched = [bound, ...node.lower.keys()];
      merge(node, label, bound);
      report(node, bound);
      return touched;
    });
  },
};
