// α ≤ β, β ≤ γ, α ≤ γ  ⟶  α ≤ β, β ≤ γ

import { includesOperations, unionOperations } from "../core/dirt.ts";
import { disconnect, liveNodes, type Node, type Operations } from "../infer/graph.ts";
import { threshold } from "../threshold.ts";
import type { Phase } from "./phase.ts";

/** How many nodes one search may visit, which keeps the phase linear. */
const REACH = threshold(64, 4);

function hasDetour(from: Node, to: Node, allowed: Operations): boolean {
  const seen = new Set([from]);
  for (const node of seen) {
    const last = node === from ? undefined : node.upper.get(to);
    if (last && includesOperations(allowed, last)) return true;
    let tried = 0;
    for (const [next, label] of node.upper) {
      if (seen.size >= REACH || ++tried > REACH) break;
      if (next !== to && includesOperations(allowed, label) && includesOperations(allowed, next.floor)) seen.add(next);
    }
  }
  return false;
}

/** Complete because it substitutes no type or dirt: the edge's coercion becomes a composition of others. */
export const impliedEdges: Phase = {
  name: "implied edges",
  rule: "An edge that follows from others by transitivity is dropped.",
  run(graph, report) {
    for (const from of liveNodes(graph)) {
      for (const [to, label] of from.upper) {
        if (from.upper.size < 2 || to.lower.size < 2) continue;
        if (!hasDetour(from, to, unionOperations(label, to.floor))) continue;
        disconnect(from, to);
        report(from, to);
      }
    }
  },
};
