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
}
