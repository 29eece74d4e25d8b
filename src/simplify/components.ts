// α ≤ β ≤ α  ⟶  β ↦ α
import { stronglyConnected } from "../graph-components.ts";
import { liveNodes, merge, NO_OPERATIONS, type Node } from "../infer/graph.ts";
import type { Phase } from "./phase.ts";

function plainlyAbove(node: Node): Node[] {
  const above: Node[] = [];
  for (const [to, label] of node.upper) if (label.length === 0) above.push(to);
  return above;
}

export const components: Phase = {
  name: "strongly connected components",
  rule: "Parameters on a cycle of edges without operations are equal.",
  run(graph, report) {
    const candidates = liveNodes(graph).filter((node) => node.lower.size > 0 && node.upper.size > 0);
    for (const [first, ...others] of stronglyConnected(candidates, plainlyAbove)) {
      if (!first) continue;
      for (const node of others) {
        merge(node, NO_OPERATIONS, first);
        report(node, first);
      }
    }
  },
};
