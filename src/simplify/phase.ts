import { type Graph, isSink, type Node } from "../infer/graph.ts";

/** Tells that a rule fired on `node`, and the other end of the edge or merger if there is one. */
type Report = (node: Node, other: Node | null) => void;

/**
 * Simplifies one graph in place, as far as its rule goes. The graph's nodes carry the polarities, and record the
 * substitution; `solve` reads the new context and the substitution off it. Every phase is complete: whatever the old
 * context could be instantiated to, the new one reaches too, up to subtyping.
 */
export interface Phase {
  readonly name: string;
  /** The rule, in a sentence. */
  readonly rule: string;
  readonly run: (graph: Graph, report: Report) => void;
}

/** Tries each node, and again the nodes that `attempt` says a change has touched. */
export function workList(nodes: readonly Node[], attempt: (node: Node) => readonly Node[]): void {
  const waiting = new Set(nodes);
  for (const node of waiting) {
    waiting.delete(node);
    if (node.outcome === null && !isSink(node)) for (const touched of attempt(node)) waiting.add(touched);
  }
}
