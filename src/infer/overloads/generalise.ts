// ML's let-polymorphism, for local functions. It records the instance at each use, for `monomorphise.ts`.

import { present } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import type { Value } from "../../ir/term.ts";
import { find, fresh, type TypeNode, variablesOf, visitUpwards } from "../skeletons/graph.ts";
import type { Overloading, State } from "../skeletons/state.ts";
import type { RecordChoices } from "./choose-records.ts";

export class TooManyCopies extends Error {}

export interface Generalised {
  /** The quantified variables, by the id of each function. Functions that are defined together share the array. */
  readonly quantified: Map<number, readonly TypeNode[]>;
  /** What they stand for at each use outside the functions themselves. */
  readonly instances: Map<Value, readonly TypeNode[]>;
}

/** Each definition can square the size of the last one's type. */
const MOST_NODES = 1_000_000;
/** A function must be checked whole before it is generalised, which takes stack for each that lies around it. */
const DEEPEST = 50;

export function createGeneraliser(
  state: State,
  records: RecordChoices,
  enabled: boolean,
): Pick<Overloading, "define" | "use"> & { readonly found: Generalised } {
  const found: Generalised = { quantified: new Map(), instances: new Map() };
  const typeOf = (id: number): TypeNode => present(state.variables.get(id), "binding of a variable");
  const used: number[] = [];
  const ranks = new Map<number, number>();
  const bound = state.variables.keys();
  let nodes = 0;
  let nesting = 0;

  /** How many variables were bound before it. A map's iterator also gives what is added later. */
  function rankOf(id: number): number {
    while (ranks.size < state.variables.size) ranks.set(present(bound.next().value, "variable"), ranks.size);
    return present(ranks.get(id), "rank of a variable");
  }

  function checkWhole(check: () => void): void {
    const { depth, overdue } = state;
    const earlier = overdue.length;
    state.depth = 0;
    nesting++;
    check();
    while (overdue.length > earlier) for (const each of overdue.splice(earlier)) each();
    nesting--;
    state.depth = depth;
  }

  function define(variables: readonly Variable[], check: () => void): void {
    if (!enabled || nesting === DEEPEST) {
      check();
      return;
    }
    const [firstUse, firstRecord] = [used.length, records.count()];
    const outside = state.variables.size - variables.length;
    checkWhole(check);
    const free = new Set(used.splice(firstUse).filter((id) => rankOf(id) < outside));
    for (const id of free) used.push(id);
    const around = [
      ...[...free].map(typeOf),
      ...state.named.flatMap((node) => node ?? []),
      ...state.types.unfixed.values(),
    ];
    const fixed = new Set(variablesOf([...around, ...records.close(firstRecord, around)]));
    const quantified = variablesOf(variables.map(({ id }) => typeOf(id))).filter((node) => !fixed.has(node));
    if (quantified.length > 0) for (const { id } of variables) found.quantified.set(id, quantified);
  }

  function use(value: Value, { id }: Variable, type: TypeNode): TypeNode {
    used.push(id);
    const quantified = found.quantified.get(id);
    if (!quantified) return type;
    const copies = new Map(quantified.map((node) => [node, fresh()]));
    found.instances.set(value, [...copies.values()]);
    const copy = (node: TypeNode): void => {
      if (++nodes > MOST_NODES) throw new TooManyCopies();
      const parts = node.parts.map((part) => present(copies.get(find(part)), "copy of a type"));
      copies.set(node, parts.length === 0 ? node : { ...node, parts, rank: 0 });
    };
    const isAcyclic = visitUpwards(type, (node) => copies.has(node), copy);
    return isAcyclic ? present(copies.get(find(type)), "copy of a type") : type;
  }

  return { define, use, found };
}
