// α ≤ β⁻ ≤ γ  ⟶  β ↦ γ, α ≤ γ        δ₁⁻ ≤ O ∪ δ₂  ⟶  δ₁ ↦ O ∪ δ₂
import { includesOperations } from "../core/dirt.ts";
import { disconnect, liveNodes, merge } from "../infer/graph.ts";
import { type Phase, workList } from "./phase.ts";

export const bridgeOut: Phase = {
  name: "bridge out",
  rule: "A parameter that is not positive becomes its only upper bound, with that edge's operations.",
  run(graph, report) {
    workList(liveNodes(graph), (node) => {
      const limit = node.upper.get(graph.sink);
      // One that already has all that written effects allow it can be nothing else, whatever its polarity.
      const isFull = limit !== undefined && includesOperations(node.floor, limit);
      if (!isFull && (node.positive || node.upper.size !== 1)) return [];
      const [edge] = isFull ? [[graph.sink, limit] as const] : node.upper;
      if (!edge) return [];
      const [bound, label] = edge;
      const touched = [...node.upper.keys(), ...node.lower.keys()];
      for (const to of node.upper.keys()) if (to !== bound) disconnect(node, to);
      merge(node, label, bound);
      report(node, bound);
      return touched;
    });
  },
};
