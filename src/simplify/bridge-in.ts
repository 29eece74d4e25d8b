// α ≤ β⁺ ≤ γ  ⟶  β ↦ α, α ≤ γ        δ₁ ≤ δ₂⁺, O ≤ δ₂  ⟶  δ₂ ↦ O ∪ δ₁
import { liveNodes, merge } from "../infer/graph.ts";
import { type Phase, workList } from "./phase.ts";

function bridge(addsOperations: boolean): Phase["run"] {
  return (graph, report) => {
    workList(liveNodes(graph), (node) => {
      if (node.negative || node.lower.size !== 1) return [];
      const [edge] = node.lower;
      // Above `δ ≤ O ∪ node` the least solution is δ without O, which no dirt can say.
      if (!edge || edge[1].length > 0) return [];
      const [bound] = edge;
      if (!addsOperations && node.floor.length > bound.floor.length) return [];
      const touched = [bound, ...node.upper.keys()];
      merge(node, node.floor, bound);
      report(node, bound);
      return touched;
    });
  };
}

export const bridgeIn: Phase = {
  name: "bridge in",
  rule: "A parameter that is not negative becomes its only lower bound.",
  run: bridge(false),
};

export const leastDirt: Phase = {
  name: "least dirt",
  rule: "A dirt parameter that is not negative becomes its only lower bound, with the operations that it must have.",
  run: bridge(true),
};
