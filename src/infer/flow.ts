// Which operations each dirt parameter must contain.
import { type Dirt, hasOperation, isAny } from "../core/dirt.ts";
import { nth } from "../invariant.ts";
import { connect, type Graph, type Node, type Operations } from "./graph.ts";

/** For each node, its operations, each with the list in which it entered the constraints. */
export type Floors = ReadonlyMap<Node, ReadonlyMap<string, Operations>>;

/** Every dirt is below such a one. With a row it is kept as a bound, so that the row learns of known operations. */
export function isTrivialBound(dirt: Dirt): boolean {
  return dirt.row === null && isAny(dirt);
}

/**
 * Adds the constraints to the graph as edges. The paper substitutes `δ ↦ O ∪ δ'` and starts afresh whenever a parameter
 * must absorb operations. Here they flow along the edges once, which gives the same result and ends on
 * `{A} ∪ δ ≤ {B} ∪ δ` too. Those that reach the sink exceed a closed dirt.
 */
export function flow(subdirts: readonly { readonly from: Dirt; readonly to: Dirt }[], graph: Graph): Floors {
  const floors = new Map<Node, Map<string, Operations>>();
  const arrivals: [Node, string, Operations][] = [];
  const absorb = (node: Node, operation: string, source: Operations): void => {
    const floor = floors.get(node) ?? new Map<string, Operations>();
    if (floor.has(operation)) return;
    floors.set(node, floor.set(operation, source));
    arrivals.push([node, operation, source]);
  };

  for (const { from, to } of subdirts) {
    if (isTrivialBound(to)) continue;
    const target = to.row === null ? graph.sink : nth(graph.nodes, to.row);
    if (from.row !== null) connect(nth(graph.nodes, from.row), to.operations, target);
    for (const key of from.operations) if (!hasOperation(to.operations, key)) absorb(target, key, from.operations);
  }
  for (const [node, operation, source] of arrivals) {
    for (const [to, label] of node.upper) if (!hasOperation(label, operation)) absorb(to, operation, source);
  }
  return floors;
}
