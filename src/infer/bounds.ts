// Written effects are upper bounds. Finds the constraints at which they are exceeded.
import { ANY_OPERATION, type Dirt, hasOperation } from "../core/dirt.ts";
import { substituteDirt } from "../core/substitution.ts";
import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { Constraints, Rigid, Subdirt } from "./constraints.ts";
import { flow, isTrivialBound } from "./flow.ts";
import { makeGraph, type Operations } from "./graph.ts";

export interface Excess {
  readonly at: Span;
  /** What is not allowed: an operation, with the list in which it entered the constraints, or a dirt that stands for many. */
  readonly what:
    | { readonly kind: "operation"; readonly key: string; readonly source: Operations }
    | { readonly kind: "any" }
    | { readonly kind: "variable"; readonly text: string };
  /** What is: the operations, and the name of the dirt variable after them. */
  readonly allowed: Operations;
  readonly variable: string | null;
}

function contains(outer: Span, inner: Span): boolean {
  return outer.item === inner.item && outer.from <= inner.from && inner.to <= outer.to;
}

/**
 * A dirt variable must hold for any operations, so it is checked as one more operation that nothing else mentions.
 * That is only within the code that it annotates: the users of that code pick what it stands for.
 */
export function findExcesses(subdirts: readonly Subdirt[], { rigid, dirtCount }: Constraints): Excess[] {
  const closed = exceeding(subdirts, dirtCount, new Map());
  if (closed.length > 0 || rigid.size === 0) return closed;
  const variables = [...rigid.values()];
  const standIns = new Map(variables.map((variable) => [`~${variable.text}`, variable]));
  const dirts = new Map([...standIns].map(([key, { row }]): [number, Dirt] => [row, { operations: [key], row: null }]));
  const substitution = { types: new Map(), dirts };
  const byRow = new Map(variables.map((variable) => [variable.row, variable]));
  const isUse = ({ row }: Dirt, at: Span): boolean =>
    row !== null && (byRow.get(row)?.scopes.every((scope) => scope !== null && !contains(scope, at)) ?? false);
  const inside = subdirts
    .filter(({ from, to, at }) => !isUse(from, at) && !isUse(to, at))
    .map(({ from, to, at }) => ({
      from: substituteDirt(from, substitution),
      to: substituteDirt(to, substitution),
      at,
    }));
  return exceeding(inside, dirtCount, standIns);
}

/** One for each operation, however many constraints it breaks. */
function exceeding(subdirts: readonly Subdirt[], size: number, standIns: ReadonlyMap<string, Rigid>): Excess[] {
  const graph = makeGraph(size);
  const floors = flow(subdirts, graph);
  const found = new Map<string, Excess>();
  for (const { from, to, at } of floors.has(graph.sink) ? subdirts : []) {
    if (to.row !== null || isTrivialBound(to)) continue;
    const flowed = from.row === null ? undefined : floors.get(nth(graph.nodes, from.row));
    for (const [key, source] of [...from.operations.map((own) => [own, from.operations] as const), ...(flowed ?? [])]) {
      if (hasOperation(to.operations, key) || found.has(key)) continue;
      const text = standIns.get(key)?.text;
      found.set(key, {
        at,
        what: text
          ? { kind: "variable", text }
          : key === ANY_OPERATION
            ? { kind: "any" }
            : { kind: "operation", key, source },
        allowed: to.operations.filter((each) => !standIns.has(each)),
        variable: to.operations.flatMap((each) => standIns.get(each)?.text ?? [])[0] ?? null,
      });
    }
  }
  return [...found.values()];
}
