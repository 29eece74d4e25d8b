// Reduction of a context to its canonical form, a type graph and a dirt graph (the paper's §3.2).
import type { Reading } from "../core/declared.ts";
import { ANY_DIRT, ANY_OPERATION, isAny } from "../core/dirt.ts";
import { substituteDirt } from "../core/substitution.ts";
import { hiddenDirt, type Type } from "../core/type.ts";
import type { Span } from "../diagnostics/span.ts";
import { CompilerFault, nth } from "../invariant.ts";
import { type Excess, findExcesses } from "./bounds.ts";
import type { Constraints, Subdirt } from "./constraints.ts";
import { type Floors, flow } from "./flow.ts";
import { connect, type Graph, type Graphs, makeGraph, NO_OPERATIONS, type Operations, solveNode } from "./graph.ts";

interface Reduced extends Graphs {
  /** The operations, as they stood in some constraint, through which `operation` first reached a dirt parameter. */
  source(row: number, operation: string): Operations | undefined;
  /** Where written effects are exceeded. With any of these, the graphs have no solution. */
  readonly excesses: readonly Excess[];
  /** Whether the greatest dirt is below anything. */
  readonly meetsAny: boolean;
}

export function reduce(constraints: Constraints, reading: Reading): Reduced {
  const types = makeGraph(constraints.types.length);
  const subdirts = decomposeAll(constraints, types, reading);
  const dirts = makeGraph(constraints.dirtCount);
  const floors = flow(subdirts, dirts);
  const mayExceed = reading.precise && (floors.has(dirts.sink) || constraints.rigid.size > 0);
  raiseFloors(floors, dirts, reading);
  for (const [id, { operations, row }] of constraints.written) {
    nth(dirts.nodes, id).outcome = { operations, into: row === null ? null : nth(dirts.nodes, row) };
  }
  return {
    types,
    dirts,
    source: (row, operation) => floors.get(nth(dirts.nodes, row))?.get(operation),
    excesses: mayExceed ? findExcesses(subdirts, constraints) : [],
    meetsAny: subdirts.some(({ from }) => isAny(from)),
  };
}

/** Puts the constraints between type parameters in `types`, and gives all those between dirts. */
function decomposeAll(constraints: Constraints, types: Graph, reading: Reading): readonly Subdirt[] {
  const subdirts: Subdirt[] = [...constraints.subdirts];

  function decompose(from: Type, to: Type, at: Span): void {
    if (from === to || from.kind === "weak") return;
    if (from.kind === "parameter" && to.kind === "parameter") {
      connect(nth(types.nodes, from.id), NO_OPERATIONS, nth(types.nodes, to.id));
    } else if (from.kind === "tuple" && to.kind === "tuple") {
      for (const [index, item] of from.items.entries()) decompose(item, nth(to.items, index), at);
    } else if (from.kind === "named" && to.kind === "named") {
      for (const [index, arg] of from.args.entries()) {
        const variance = nth(reading.type(from.name).variances, index);
        if (variance !== "contravariant") decompose(arg, nth(to.args, index), at);
        if (variance !== "covariant") decompose(nth(to.args, index), arg, at);
      }
      if (!from.dirt && !to.dirt) return;
      const { dirtVariance } = reading.type(from.name);
      if (dirtVariance !== "contravariant") subdirts.push({ from: hiddenDirt(from), to: hiddenDirt(to), at });
      if (dirtVariance !== "covariant") subdirts.push({ from: hiddenDirt(to), to: hiddenDirt(from), at });
    } else if (from.kind === "arrow" && to.kind === "arrow") {
      for (const [index, parameter] of to.parameters.entries()) decompose(parameter, nth(from.parameters, index), at);
      decompose(from.result, to.result, at);
      subdirts.push({ from: from.dirt, to: to.dirt, at });
    } else throw new CompilerFault("a constraint between two skeletons");
  }

  for (const { from, to, at } of constraints.subtypes) decompose(from, to, at);
  if (constraints.written.size === 0) return subdirts;
  const written = { types: new Map(), dirts: constraints.written };
  return subdirts.map(({ from, to, at }) => ({
    from: substituteDirt(from, written),
    to: substituteDirt(to, written),
    at,
  }));
}

/** Unless the reading is precise, a parameter above the greatest dirt is that dirt, and says no more. */
function raiseFloors(floors: Floors, graph: Graph, { precise }: Reading): void {
  for (const [node, floor] of floors) {
    if (node === graph.sink) continue;
    node.floor = [...floor.keys()].sort();
    for (const [from, label] of node.lower) if (label.length > 0) connect(from, label, node);
  }
  if (precise) return;
  for (const [node, floor] of floors) {
    if (node !== graph.sink && floor.has(ANY_OPERATION)) solveNode(node, ANY_DIRT.operations);
  }
}
