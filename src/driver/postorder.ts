/** Depth first without recursion: each node once, after its children. */
export function postorder<T>(roots: Iterable<T>, childrenOf: (node: T) => Iterable<T>): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const stack: { readonly node?: T; readonly children: Iterator<T> }[] = [{ children: roots[Symbol.iterator]() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.children.next();
    if (next.done) {
      if (top.node !== undefined) order.push(top.node);
      stack.pop();
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      stack.push({ node: next.value, children: childrenOf(next.value)[Symbol.iterator]() });
    }
  }
  return order;
}
