import { CompilerFault, nth } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import type { Coercion, DirtCoercion } from "./coercion.ts";
import type { Context, DirtEdge, TypeEdge } from "./context.ts";
import { type Dirt, includesOperations, isAny } from "./dirt.ts";
import { hiddenDirt, sameType, type Type } from "./type.ts";

/** Builds the coercion between two types from a context's parameters. It is a fault if there is none. */
export interface Deriver {
  type(from: Type, to: Type): Coercion;
  dirt(from: Dirt, to: Dirt): DirtCoercion;
}

export function deriver(context: Context, signature: Signature): Deriver {
  const typePath = pathFinder(context.typeEdges);
  const dirtPath = pathFinder(context.dirtEdges);

  function dirt(from: Dirt, to: Dirt): DirtCoercion {
    if (isAny(to)) return { from, to, path: [] };
    if (!includesOperations(to.operations, from.operations)) {
      throw new CompilerFault("a dirt is not below another");
    }
    if (from.row === null || from.row === to.row) return { from, to, path: [] };
    return { from, to, path: dirtPath(from.row, to.row, (edge) => includesOperations(to.operations, edge.operations)) };
  }

  function type(from: Type, to: Type): Coercion {
    if (sameType(from, to)) return { kind: "reflexive", type: from };
    if (from.kind === "parameter" && to.kind === "parameter") {
      return { kind: "parameters", path: typePath(from.id, to.id, () => true) };
    }
    if (from.kind === "tuple" && to.kind === "tuple") {
      return { kind: "tuple", items: from.items.map((item, index) => type(item, nth(to.items, index))) };
    }
    if (from.kind === "named" && to.kind === "named") {
      const { variances, dirtVariance } = signature.type(from.name);
      const args = variances.map((variance, index) => ({
        forward: variance === "contravariant" ? null : type(nth(from.args, index), nth(to.args, index)),
        backward: variance === "covariant" ? null : type(nth(to.args, index), nth(from.args, index)),
      }));
      const hidden = (from.dirt ?? to.dirt) && {
        forward: dirtVariance === "contravariant" ? null : dirt(hiddenDirt(from), hiddenDirt(to)),
        backward: dirtVariance === "covariant" ? null : dirt(hiddenDirt(to), hiddenDirt(from)),
      };
      return { kind: "named", name: from.name, args, dirt: hidden ?? null };
    }
    if (from.kind === "arrow" && to.kind === "arrow") {
      return {
        kind: "arrow",
        parameters: to.parameters.map((parameter, index) => type(parameter, nth(from.parameters, index))),
        result: type(from.result, to.result),
        dirt: dirt(from.dirt, to.dirt),
        handler: from.handler,
      };
    }
    throw new CompilerFault("a coercion between two skeletons");
  }

  return { type, dirt };
}

type PathFinder<Edge> = (from: number, to: number | null, allowed: (edge: Edge) => boolean) => readonly number[];

/** The shortest path of allowed edges that ends at `to` or at the sink. Nearly always it is one edge. */
function pathFinder<Edge extends TypeEdge | DirtEdge>(edges: readonly Edge[]): PathFinder<Edge> {
  const leaving = new Map<number, Map<number | null, number>>();
  edges.forEach((edge, index) => {
    leaving.set(edge.from, (leaving.get(edge.from) ?? new Map<number | null, number>()).set(edge.to, index));
  });
  return (from, to, allowed) => {
    const paths = new Map<number, readonly number[]>([[from, []]]);
    for (const [node, path] of paths) {
      const outs = leaving.get(node);
      for (const last of [outs?.get(to), outs?.get(null)]) {
        if (last !== undefined && allowed(nth(edges, last))) return [...path, last];
      }
      for (const [next, index] of outs ?? []) {
        if (next !== null && !paths.has(next) && allowed(nth(edges, index))) paths.set(next, [...path, index]);
      }
    }
    throw new CompilerFault(`no coercion from parameter ${from} to ${to}`);
  };
}
