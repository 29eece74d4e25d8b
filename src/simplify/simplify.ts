// Runs the phases of a level until nothing changes. Loops and parallel edges never arise: see `connect`.
import type { Reduced } from "../infer/definition.ts";
import type { Graph, Graphs, Node } from "../infer/graph.ts";
import type { Sort } from "../infer/polarity.ts";
import type { SimplifyLevel } from "../options.ts";
import { bridgeIn, leastDirt } from "./bridge-in.ts";
import { bridgeOut } from "./bridge-out.ts";
import { collapse } from "./collapse.ts";
import { components } from "./components.ts";
import { emptyDirt } from "./empty-dirt.ts";
import { fullDirt } from "./full-dirt.ts";
import { impliedEdges } from "./implied-edges.ts";
import type { Phase } from "./phase.ts";
import { twins } from "./twins.ts";

export const TYPE_PHASES: readonly Phase[] = [components, bridgeIn, bridgeOut, impliedEdges, twins];

/** Emptying comes before raising: a bridge out would hand a pure local function its caller's effects. */
export const DIRT_PHASES: readonly Phase[] = [emptyDirt, ...TYPE_PHASES, leastDirt, fullDirt];

/**
 * "code" is "all" with the least dirt preferred to a bridge out. The schemes are equivalent, but where the paper's
 * says that a callback performs its caller's operations, this one lets it stay direct.
 */
export type Plan = SimplifyLevel | "code";

const LEVELS: Readonly<Record<Plan, Readonly<Record<Sort, readonly Phase[]>>>> = {
  none: { types: [], dirts: [] },
  scc: { types: [components], dirts: [components] },
  dirt: { types: [], dirts: DIRT_PHASES },
  types: { types: TYPE_PHASES, dirts: [] },
  all: { types: TYPE_PHASES, dirts: DIRT_PHASES },
  code: { types: TYPE_PHASES, dirts: [emptyDirt, components, leastDirt, bridgeOut, impliedEdges, twins, fullDirt] },
};

export interface Firing {
  readonly node: Node;
  readonly other: Node | null;
}

/** Told after each phase that changed a graph. */
export type Observer = (sort: Sort, phase: Phase, firings: readonly Firing[]) => void;

export function simplify(graphs: Graphs, level: Plan, observe?: Observer): void {
  for (const sort of ["types", "dirts"] as const) {
    let changed = graphs[sort].nodes.length > 0;
    while (changed) {
      changed = false;
      for (const phase of LEVELS[level][sort]) {
        const firings: Firing[] = [];
        phase.run(graphs[sort], (node, other) => firings.push({ node, other }));
        if (firings.length === 0) continue;
        observe?.(sort, phase, firings);
        changed = graphs[sort].nodes.some((node) => node.outcome === null);
        if (!changed) break;
      }
    }
  }
}

/**
 * Unsimplified, a scheme holds a copy of the constraints of everything that it uses, and so may double with each
 * definition. One that has grown this far is simplified whatever the level.
 */
function isUnwieldy({ types, dirts }: Graphs): boolean {
  const edges = ({ nodes }: Graph): number => nodes.reduce((count, node) => count + node.upper.size, 0);
  return edges(types) > 1000 || edges(dirts) > 5000;
}

/** Given a definition as reduction leaves it, gives what is told of each phase. */
export type Watch = (reduced: Reduced) => Observer;

/** A value that is not generalised can have no parameters. It and "code" lose the type edges that the phases keep. */
export function simplifyDefinition(reduced: Reduced, plan: Plan, watch?: Watch): Reduced {
  const { graphs, general } = reduced;
  simplify(graphs, general && !isUnwieldy(graphs) ? plan : "all", watch?.(reduced));
  if (plan === "code" || !general) collapse(graphs.types);
  return reduced;
}
