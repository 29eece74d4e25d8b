/**
 * The strongly connected components of a graph, each after all those that it reaches.
 * Tarjan's algorithm, with its own stack so that a long chain is no risk.
 */
export function stronglyConnected<Node>(nodes: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Node[][] {
  const components: Node[][] = [];
  const order = new Map<Node, number>();
  const open: Node[] = [];
  const walk: { node: Node; rest: Iterator<Node>; index: number; low: number; height: number }[] = [];
  const enter = (node: Node): void => {
    const index = order.size;
    walk.push({ node, rest: successors(node)[Symbol.iterator](), index, low: index, height: open.length });
    order.set(node, index);
    open.push(node);
  };
  for (const root of nodes) {
    if (!order.has(root)) enter(root);
    for (let top = walk.at(-1); top; top = walk.at(-1)) {
      const next = top.rest.next();
      if (!next.done) {
        const seen = order.get(next.value);
        if (seen === undefined) enter(next.value);
        else top.low = Math.min(top.low, seen);
        continue;
      }
      walk.pop();
      const parent = walk.at(-1);
      if (parent) parent.low = Math.min(parent.low, top.low);
      if (top.low < top.index) continue;
      const component = open.splice(top.height);
      for (const node of component) order.set(node, Number.POSITIVE_INFINITY);
      components.push(component);
    }
  }
  return components;
}
