// α ≤ β  ⟶  β ↦ α, whatever their polarities
import { type Graph, liveNodes, merge, NO_OPERATIONS, type Node } from "../infer/graph.ts";

/**
 * Equates the ends of every edge of a type graph. This is no phase, for it is not complete: callers may have to make
 * a pure function monadic. It is always satisfiable, though, and leaves no coercion to pass, so it serves for code
 * whose scheme no user sees.
 */
export function collapse(graph: Graph): void {
  for (const root of liveNodes(graph)) {
    const connected = new Set<Node>([root]);
    for (const node of connected) for (const next of [...node.lower.keys(), ...node.upper.keys()]) connected.add(next);
    for (const node of connected) if (node !== root) merge(node, NO_OPERATIONS, root);
  }
}
