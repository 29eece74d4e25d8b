// Skeletons under inference: a graph of mutable nodes, unified by union-find.
import { nth } from "../../invariant.ts";
import type { Name } from "../../ir/name.ts";

export interface TypeNode {
  /** A `rigid` node is a weak variable that may no longer be fixed, or an abstract type. A `handler` has the parts of an arrow. */
  readonly kind: "variable" | "rigid" | "named" | "tuple" | "arrow" | "handler";
  readonly name: Name | null;
  /** An arrow's result comes last. */
  readonly parts: readonly TypeNode[];
  /** The id of a weak variable. */
  weak: string | null;
  link: TypeNode | null;
  rank: number;
}

const NO_PARTS: readonly TypeNode[] = [];

export function makeNode(kind: TypeNode["kind"], parts = NO_PARTS, name: Name | null = null): TypeNode {
  return { kind, name, parts, weak: null, link: null, rank: 0 };
}

export function fresh(): TypeNode {
  return makeNode("variable");
}

/** Union by rank keeps paths short without compression, which would make a failed unification hard to undo. */
export function find(node: TypeNode): TypeNode {
  let root = node;
  while (root.link) root = root.link;
  return root;
}

/** Visits each variable that can be reached, once, from left to right. */
export function variablesOf(roots: readonly TypeNode[]): TypeNode[] {
  const seen = new Set<TypeNode>();
  const found: TypeNode[] = [];
  const pending = roots.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = find(next);
    if (seen.has(node)) continue;
    seen.add(node);
    if (node.kind === "variable") found.push(node);
    for (let index = node.parts.length - 1; index >= 0; index--) pending.push(nth(node.parts, index));
  }
  return found;
}

export type Unification = "same" | "different" | "cyclic";

/**
 * Changes nothing unless the answer is "same". An occurs check at every step is quadratic, so only `careful` makes
 * one; otherwise a cycle stays in the graph, to be found when it is resolved.
 */
export function unify(left: TypeNode, right: TypeNode, careful: boolean): Unification {
  const one = find(left);
  const other = find(right);
  if (one === other) return "same";
  if (!careful && (one.kind === "variable" || other.kind === "variable")) {
    link(one, other);
    return "same";
  }
  const linked: TypeNode[] = [];
  const pending = [left, right];
  let answer: Unification = "same";
  for (
    let second = pending.pop(), first = pending.pop();
    first && second;
    second = pending.pop(), first = pending.pop()
  ) {
    const a = find(first);
    const b = find(second);
    if (a === b) continue;
    if (a.kind !== "variable" && b.kind !== "variable") {
      if (a.kind !== b.kind || a.kind === "rigid" || a.name?.key !== b.name?.key || a.parts.length !== b.parts.length) {
        answer = "different";
        break;
      }
      for (let index = a.parts.length - 1; index >= 0; index--) pending.push(nth(a.parts, index), nth(b.parts, index));
    }
    linked.push(link(a, b));
  }
  if (answer === "same" && careful && hasCycle(left)) answer = "cyclic";
  if (answer !== "same") for (const node of linked) node.link = null;
  return answer;
}

/** A structure says more than a weak variable, and that more than a plain one. */
function knowledge(node: TypeNode): number {
  if (node.kind !== "variable") return 2;
  return node.weak === null ? 0 : 1;
}

/** Gives the node that stopped being a root. */
function link(a: TypeNode, b: TypeNode): TypeNode {
  const keepFirst = (knowledge(a) - knowledge(b) || a.rank - b.rank) > 0;
  const root = keepFirst ? a : b;
  const child = keepFirst ? b : a;
  child.link = root;
  root.rank = Math.max(root.rank, child.rank + 1);
  return child;
}

function hasCycle(start: TypeNode): boolean {
  if (find(start).parts.length === 0) return false;
  const finished = new Set<TypeNode>();
  return !visitUpwards(
    start,
    (node) => finished.has(node),
    (node) => finished.add(node),
  );
}

/** Calls `finish` on each unfinished root below `start`, parts first, without recursion. False at a cycle. */
export function visitUpwards(
  start: TypeNode,
  isFinished: (node: TypeNode) => boolean,
  finish: (node: TypeNode) => void,
): boolean {
  const open = new Set<TypeNode>();
  const stack = [find(start)];
  for (let node = stack.at(-1); node; node = stack.at(-1)) {
    if (isFinished(node)) stack.pop();
    else if (node.parts.length === 0 || open.delete(node)) finish(node);
    else {
      open.add(node);
      for (let index = node.parts.length - 1; index >= 0; index--) {
        const part = find(nth(node.parts, index));
        if (open.has(part)) return false;
        stack.push(part);
      }
    }
  }
  return true;
}
