// A canonical context while it is being simplified. One structure serves for both graphs: the type graph is a dirt
// graph with no operations anywhere. Removing a node records what it became, as in union-find, so that no
// substitution is ever applied step by step.
import { type Dirt, extendDirt, hasOperation, PURE, unionOperations } from "../core/dirt.ts";

export type Operations = readonly string[];
export const NO_OPERATIONS: Operations = [];

export interface Node {
  readonly id: number;
  /** `from ≤ label ∪ this`, by `from`. A label never repeats its target's floor. */
  readonly lower: Map<Node, Operations>;
  /** `this ≤ label ∪ to`, by `to`. */
  readonly upper: Map<Node, Operations>;
  /** Reduction found that the parameter contains these: it stands for `floor ∪ δ` wherever it occurs. */
  floor: Operations;
  positive: boolean;
  negative: boolean;
  /** Set when it has left the graph: it became `operations ∪ into`. */
  outcome: { readonly operations: Operations; readonly into: Node | null } | null;
}

export interface Graph {
  /** By id, removed ones too. */
  readonly nodes: readonly Node[];
  /** The target of the dirt edges that have no parameter on the right. Not among `nodes`. */
  readonly sink: Node;
}

export interface Graphs {
  readonly types: Graph;
  readonly dirts: Graph;
}

const SINK = -1;

function makeNode(id: number): Node {
  return {
    id,
    lower: new Map(),
    upper: new Map(),
    floor: NO_OPERATIONS,
    positive: false,
    negative: false,
    outcome: null,
  };
}

export function makeGraph(size: number): Graph {
  const nodes: Node[] = [];
  for (let id = 0; id < size; id++) nodes.push(makeNode(id));
  return { nodes, sink: makeNode(SINK) };
}

export function isSink(node: Node): boolean {
  return node.id === SINK;
}

export function liveNodes(graph: Graph): Node[] {
  return graph.nodes.filter((node) => node.outcome === null);
}

/** Adds `from ≤ label ∪ to`. Loops are dropped and parallel edges intersected here, so the graph is always simple. */
export function connect(from: Node, label: Operations, to: Node): void {
  if (from === to) return;
  const parallel = from.upper.get(to);
  const kept =
    label.length === 0
      ? label
      : label.filter((key) => !hasOperation(to.floor, key) && (!parallel || hasOperation(parallel, key)));
  from.upper.set(to, kept);
  to.lower.set(from, kept);
}

export function disconnect(from: Node, to: Node): void {
  from.upper.delete(to);
  to.lower.delete(from);
}

/** Replaces `node` by `operations ∪ into`, which takes over its edges and its polarity. */
export function merge(node: Node, operations: Operations, into: Node): void {
  for (const [from, label] of node.lower) {
    from.upper.delete(node);
    connect(from, unionOperations(label, operations), into);
  }
  for (const [to, label] of node.upper) {
    to.lower.delete(node);
    connect(into, label, to);
  }
  node.lower.clear();
  node.upper.clear();
  into.positive ||= node.positive;
  into.negative ||= node.negative;
  node.outcome = { operations, into: isSink(into) ? null : into };
}

/** Replaces `node` by a closed dirt. Its edges must hold of that. */
export function solveNode(node: Node, operations: Operations): void {
  for (const from of node.lower.keys()) from.upper.delete(node);
  for (const to of node.upper.keys()) to.lower.delete(node);
  node.lower.clear();
  node.upper.clear();
  node.outcome = { operations, into: null };
}

/** What each node stands for, by id, with the surviving ones renamed. */
export function images(graph: Graph, rename: (node: Node) => number): (id: number) => Dirt {
  const known: (Dirt | undefined)[] = new Array(graph.nodes.length);
  return (id) => {
    const chain: Node[] = [];
    let next: Node | null = graph.nodes[id] ?? null;
    while (next?.outcome && !known[next.id]) {
      chain.push(next);
      next = next.outcome.into;
    }
    let image = PURE;
    if (next !== null) {
      image = known[next.id] ?? { operations: next.floor, row: rename(next) };
      known[next.id] = image;
    }
    for (let node = chain.pop(); node; node = chain.pop()) {
      image = extendDirt(node.outcome?.operations ?? NO_OPERATIONS, image);
      known[node.id] = image;
    }
    return image;
  };
}
