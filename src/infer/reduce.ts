// Reduction of a context to its canonical form, a type graph and a dirt graph (the paper's §3.2).
import { type Dirt, hasOperation } from "../core/dirt.ts";
import type { Type } from "../core/type.ts";
import { CompilerFault, nth } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import type { Constraints } from "./constraints.ts";
import {
  connect,
  type Graph,
  type Graphs,
  makeGraph,
  NO_OPERATIONS,
  type Node,
  type Operations,
  settle,
} from "./graph.ts";

interface Reduced extends Graphs {
  /** The operations, as they stood in some constraint, through which `operation` first reached a dirt parameter. */
  source(row: number, operation: string): Operations | undefined;
}

interface Subdirt {
  readonly from: Dirt;
  readonly to: Dirt;
}

export function reduce(constraints: Constraints, signature: Signature): Reduced {
  const types = makeGraph(constraints.types.length);
  const subdirts: Subdirt[] = [...constraints.subdirts];

  function decompose(from: Type, to: Type): void {
    if (from === to || from.kind === "weak") return;
    if (from.kind === "parameter" && to.kind === "parameter") {
      connect(nth(types.nodes, from.id), NO_OPERATIONS, nth(types.nodes, to.id));
    } else if (from.kind === "tuple" && to.kind === "tuple") {
      for (const [index, item] of from.items.entries()) decompose(item, nth(to.items, index));
    } else if (from.kind === "named" && to.kind === "named") {
      for (const [index, arg] of from.args.entries()) {
        const variance = nth(signature.type(from.name).variances, index);
        if (variance !== "contravariant") decompose(arg, nth(to.args, index));
        if (variance !== "covariant") decompose(nth(to.args, index), arg);
      }
    } else if (from.kind === "arrow" && to.kind === "arrow") {
      for (const [index, parameter] of to.parameters.entries()) decompose(parameter, nth(from.parameters, index));
      decompose(from.result, to.result);
      subdirts.push({ from: from.dirt, to: to.dirt });
    } else throw new CompilerFault("a constraint between two skeletons");
  }

  for (const { from, to } of constraints.subtypes) decompose(from, to);
  const dirts = makeGraph(constraints.dirtCount);
  const floors = reduceDirts(subdirts, dirts);
  return { types, dirts, source: (row, operation) => floors.get(nth(dirts.nodes, row))?.get(operation) };
}

type Floors = Map<Node, Map<string, Operations>>;

/**
 * The paper substitutes `δ ↦ O ∪ δ'` and starts afresh whenever a parameter must absorb operations. Here they flow
 * along the edges once, into each node's floor, which gives the same result and ends on `{A} ∪ δ ≤ {B} ∪ δ` too.
 */
function reduceDirts(subdirts: readonly Subdirt[], graph: Graph): Floors {
  const floors: Floors = new Map();
  const arrivals: [Node, string, Operations][] = [];
  const greatest = new Set<Node>();
  const absorb = (node: Node, operation: string, source: Operations): void => {
    if (node === graph.sink) throw new CompilerFault("an operation exceeds a closed dirt");
    const floor = floors.get(node) ?? new Map<string, Operations>();
    if (floor.has(operation)) return;
    floors.set(node, floor.set(operation, source));
    arrivals.push([node, operation, source]);
  };

  for (const { from, to } of subdirts) {
    if (to.row === "any") continue;
    const target = to.row === null ? graph.sink : nth(graph.nodes, to.row);
    if (from.row === "any") greatest.add(target);
    else if (from.row !== null) connect(nth(graph.nodes, from.row), to.operations, target);
    for (const key of from.operations) if (!hasOperation(to.operations, key)) absorb(target, key, from.operations);
  }
  for (const [node, operation, source] of arrivals) {
    for (const [to, label] of node.upper) if (!hasOperation(label, operation)) absorb(to, operation, source);
  }
  for (const node of greatest) for (const to of node.upper.keys()) greatest.add(to);
  if (greatest.has(graph.sink)) throw new CompilerFault("the greatest dirt exceeds a closed one");

  for (const [node, floor] of floors) {
    node.floor = [...floor.keys()].sort();
    for (const [from, label] of node.lower) if (label.length > 0) connect(from, label, node);
  }
  for (const node of greatest) settle(node, "any");
  return floors;
}
