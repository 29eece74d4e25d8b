// δ₁ ≤ δ₂⁺  ⟶  δ₁, δ₂ ↦ ∅
import { liveNodes, solveNode } from "../infer/graph.ts";
import type { Phase } from "./phase.ts";

export const emptyDirt: Phase = {
  name: "empty dirt",
  rule: "A dirt parameter that no negative one flows into is empty.",
  run(graph, report) {
    const live = liveNodes(graph);
    const reached = new Set(live.filter((node) => node.negative));
    for (const node of reached) for (const to of node.upper.keys()) reached.add(to);
    for (const node of live) {
      if (reached.has(node)) continue;
      solveNode(node, node.floor);
      report(node, null);
    }
  },
};
