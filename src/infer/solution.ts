// Reads a context and a substitution off the graphs, at any point of their simplification.

import { type Context, type DirtEdge, type Scheme, type TypeEdge, touched } from "../core/context.ts";
import { type Deriver, deriver } from "../core/derive.ts";
import { type Dirt, unionOperations } from "../core/dirt.ts";
import { type Substitution, substitute, substituteDirt } from "../core/substitution.ts";
import { dirtOf, type Type, type TypeParameter, typeParts } from "../core/type.ts";
import { nth } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import { tight } from "../tight.ts";
import { type Graph, type Graphs, images, liveNodes, type Node } from "./graph.ts";

export interface Solution {
  readonly context: Context;
  /** From the parameters that the graphs began with to those of `context`. */
  readonly substitution: Substitution;
  readonly type: (type: Type) => Type;
  readonly dirt: (dirt: Dirt) => Dirt;
  readonly derive: Deriver;
}

/**
 * With `numberedBy`, parameters are numbered anew in order of their appearance in those types, which makes equal
 * schemes equal as data. Without, they keep their ids.
 */
export function solve(
  graphs: Graphs,
  parameters: readonly TypeParameter[],
  signature: Signature,
  numberedBy: readonly Type[] | null,
): Solution {
  const numbering = (): ((id: number) => number) => {
    const seen = new Map<number, number>();
    return (id) => {
      if (!numberedBy) return id;
      const number = seen.get(id) ?? seen.size;
      seen.set(id, number);
      return number;
    };
  };
  const [typeNumber, dirtNumber, skeletonNumber] = [numbering(), numbering(), numbering()];
  const typeImage = images(graphs.types, (node) => typeNumber(node.id));
  const dirtImage = images(graphs.dirts, (node) => dirtNumber(node.id));
  const parameterImage = ({ id, skeleton }: TypeParameter): TypeParameter => ({
    kind: "parameter",
    id: Number(typeImage(id).row),
    skeleton: skeletonNumber(skeleton),
  });
  for (const type of numberedBy ?? []) visitParameters(type, parameterImage, dirtImage);

  const substitution = {
    types: new Map(parameters.map((parameter) => [parameter.id, parameterImage(parameter)])),
    dirts: new Map(graphs.dirts.nodes.map(({ id }) => [id, dirtImage(id)])),
  };
  const context: Context = {
    types: liveNodes(graphs.types)
      .map(({ id }) => parameterImage(nth(parameters, id)))
      .sort((left, right) => left.id - right.id),
    dirts: liveNodes(graphs.dirts)
      .map(({ id }) => dirtNumber(id))
      .sort((left, right) => left - right),
    typeEdges: edges(graphs.types, typeNumber).map(({ from, to }): TypeEdge => ({ from, to: Number(to) })),
    dirtEdges: edges(graphs.dirts, dirtNumber),
  };
  return {
    context,
    substitution,
    type: (type) => substitute(type, substitution),
    dirt: (dirt) => substituteDirt(dirt, substitution),
    derive: deriver(context, signature),
  };
}

function edges(graph: Graph, number: (id: number) => number): DirtEdge[] {
  const found: DirtEdge[] = [];
  const target = (node: Node): number | null => (node === graph.sink ? null : number(node.id));
  for (const node of graph.nodes) {
    for (const [to, label] of node.upper) {
      found.push({ from: number(node.id), operations: unionOperations(label, to.floor), to: target(to) });
    }
  }
  return found.sort((left, right) => left.from - right.from || (left.to ?? -1) - (right.to ?? -1));
}

function visitParameters(type: Type, onType: (parameter: TypeParameter) => void, onDirt: (id: number) => void): void {
  if (type.kind === "parameter") onType(type);
  const row = dirtOf(type)?.row ?? null;
  if (row !== null) onDirt(row);
  for (const part of typeParts(type)) visitParameters(part, onType, onDirt);
}

/** The schemes of values defined together. They share the parameters that their types or an edge mention. */
export function generalise(solution: Solution, unsolved: readonly Type[]): Scheme[] {
  const types = unsolved.map(solution.type);
  const { typeEdges, dirtEdges } = solution.context;
  const [usedTypes, usedDirts] = [touched(typeEdges), touched(dirtEdges)];
  for (const type of types) {
    visitParameters(
      type,
      ({ id }) => usedTypes.add(id),
      (id) => usedDirts.add(id),
    );
  }
  const context: Context = {
    types: tight(solution.context.types.filter(({ id }) => usedTypes.has(id))),
    dirts: tight(solution.context.dirts.filter((id) => usedDirts.has(id))),
    typeEdges,
    dirtEdges,
  };
  return types.map((type) => ({ context, type }));
}
