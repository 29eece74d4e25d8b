// α₁, α₂ ≤ β ≤ γ   and   α₁, α₂ ≤ β' ≤ γ   with β neutral  ⟶  β ↦ β'

import { includesOperations, sameOperations } from "../core/dirt.ts";
import { liveNodes, merge, NO_OPERATIONS, type Node, type Operations } from "../infer/graph.ts";
import { isNeutral } from "../infer/polarity.ts";
import { threshold } from "../threshold.ts";
import { type Phase, workList } from "./phase.ts";

/** How many candidates are tried for one node, which keeps the phase linear. */
const CANDIDATES = threshold(32, 2);

/** Whether `twin` already meets each of these bounds, or is that bound itself. */
function covered(bounds: ReadonlyMap<Node, Operations>, own: ReadonlyMap<Node, Operations>, twin: Node): boolean {
  for (const [other, label] of bounds) {
    const ownLabel = own.get(other);
    if (other !== twin && !(ownLabel && includesOperations(label, ownLabel))) return false;
  }
  return true;
}

function findTwin(node: Node, sink: Node): Node | undefined {
  const [below] = node.lower.keys();
  const [above] = node.upper.keys();
  let tried = 0;
  for (const twin of below?.upper.keys() ?? above?.lower.keys() ?? []) {
    if (++tried > CANDIDATES) break;
    if (
      twin !== node &&
      twin !== sink &&
      sameOperations(node.floor, twin.floor) &&
      covered(node.lower, twin.lower, twin) &&
      covered(node.upper, twin.upper, twin)
    ) {
      return twin;
    }
  }
  return undefined;
}

/** Complete because the merger adds no constraint, and a neutral parameter is in no type. */
export const twins: Phase = {
  name: "twins",
  rule: "A neutral parameter merges into another whose bounds include its own.",
  run(graph, report) {
    workList(liveNodes(graph), (node) => {
      const twin = isNeutral(node) ? findTwin(node, graph.sink) : undefined;
      if (twin) {
        merge(node, NO_OPERATIONS, twin);
        report(node, twin);
      }
      return [];
    });
  },
};
