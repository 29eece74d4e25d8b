// From the graph back to skeletons. Shared nodes give shared skeletons, so even an exploding type takes linear time.
import { isAbstract } from "../../core/abstract.ts";
import type { Skeleton } from "../../core/skeleton.ts";
import { nth, present } from "../../invariant.ts";
import { BUILTIN, makeName } from "../../ir/name.ts";
import { find, type TypeNode, visitUpwards } from "./graph.ts";

interface Resolved {
  readonly skeleton: Skeleton;
  /** Counted as a tree, which is how later stages walk it. */
  readonly size: number;
  readonly depth: number;
}

/** Gives null for a cyclic type. */
export type Resolver = (node: TypeNode) => Resolved | null;

function build(node: TypeNode, parts: readonly Skeleton[], parameterId: () => number): Skeleton {
  switch (node.kind) {
    case "variable":
    case "rigid":
      return node.weak === null ? { kind: "parameter", id: parameterId() } : { kind: "weak", id: node.weak };
    case "named":
      return { kind: "named", name: present(node.name, "type name"), args: parts };
    case "tuple":
      return { kind: "tuple", items: parts };
    case "arrow":
    case "handler":
      return {
        kind: "arrow",
        parameters: parts.slice(0, -1),
        result: nth(parts, parts.length - 1),
        handler: node.kind === "handler",
      };
  }
}

/** For a graph that no longer changes. Parameters are numbered in the order that they are met. */
export function createResolver(): Resolver {
  const resolved = new Map<TypeNode, Resolved>();
  let parameters = 0;
  const nextParameter = (): number => parameters++;
  const isFinished = (node: TypeNode): boolean => resolved.has(node);
  const finish = (node: TypeNode): void => {
    let size = 1;
    let depth = 0;
    const parts = node.parts.map((part) => {
      const done = present(resolved.get(find(part)), "resolved part");
      size += done.size;
      depth = Math.max(depth, done.depth + 1);
      return done.skeleton;
    });
    resolved.set(node, { skeleton: build(node, parts, nextParameter), size, depth });
  };
  return (node) => {
    const root = find(node);
    const known = resolved.get(root);
    if (known) return known;
    if (root.parts.length === 0) finish(root);
    else if (!visitUpwards(root, isFinished, finish)) return null;
    return present(resolved.get(root), "resolved type");
  };
}

const SKETCH_SIZE = 60;
const ELLIPSIS: Skeleton = { kind: "named", name: makeName(BUILTIN, "..."), args: [] };

/** Draws types as they stand, for one message: with the same ids throughout, and cut short where they are large. */
export function createSketcher(): (node: TypeNode) => Skeleton {
  const ids = new Map<TypeNode, number>();
  return (start) => {
    let budget = SKETCH_SIZE;
    const sketch = (part: TypeNode): Skeleton => {
      if (budget-- <= 0) return ELLIPSIS;
      const node = find(part);
      if (!ids.has(node)) ids.set(node, ids.size);
      if (node.weak !== null && isAbstract(node.weak)) return { kind: "parameter", id: present(ids.get(node), "id") };
      const shown = node.kind === "tuple" ? node.parts.slice(0, budget + 2) : node.parts;
      return build(node, shown.map(sketch), () => present(ids.get(node), "variable id"));
    };
    return sketch(start);
  };
}
