import type { Type, TypeParameter } from "./type.ts";

/** A type coercion parameter `from ≤ to`, between type parameters of one skeleton. */
export interface TypeEdge {
  readonly from: number;
  readonly to: number;
}

/** A dirt coercion parameter `from ≤ operations ∪ to`; null is the sink node. */
export interface DirtEdge {
  readonly from: number;
  readonly operations: readonly string[];
  readonly to: number | null;
}

/** A parameter context in canonical form: two graphs. A coercion parameter is known by its edge's index. */
export interface Context {
  readonly types: readonly TypeParameter[];
  readonly dirts: readonly number[];
  readonly typeEdges: readonly TypeEdge[];
  readonly dirtEdges: readonly DirtEdge[];
}

export const EMPTY_CONTEXT: Context = { types: [], dirts: [], typeEdges: [], dirtEdges: [] };

/** Parameters are numbered in order of appearance, so equal schemes are equal as data. */
export interface Scheme {
  readonly context: Context;
  readonly type: Type;
  /** Present where it differs: the scheme under a `Reading` that is not precise. */
  readonly coarse?: Scheme;
}

/** The scheme that decides OCaml callers' types, and that the optimiser knows. */
export function coarseScheme(scheme: Scheme): Scheme {
  return scheme.coarse ?? scheme;
}

export interface GraphSizes {
  readonly dirtNodes: number;
  readonly dirtEdges: number;
  readonly typeNodes: number;
  readonly typeEdges: number;
}

/** A node counts while an edge touches it. */
export function countGraphs({ typeEdges, dirtEdges }: Context): GraphSizes {
  return {
    dirtNodes: touched(dirtEdges).size,
    dirtEdges: dirtEdges.length,
    typeNodes: touched(typeEdges).size,
    typeEdges: typeEdges.length,
  };
}

export function touched(edges: readonly (TypeEdge | DirtEdge)[]): Set<number> {
  const nodes = new Set<number>();
  for (const { from, to } of edges) {
    nodes.add(from);
    if (to !== null) nodes.add(to);
  }
  return nodes;
}
