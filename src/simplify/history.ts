// A record of one definition's graphs after each phase, for `effc explain`.
import { type Lettering, showDirt, showEffectType } from "../core/print.ts";
import { type Graph, images, isSink, liveNodes, type Node } from "../infer/graph.ts";
import { isNeutral, type Sort } from "../infer/polarity.ts";
import { solve } from "../infer/solution.ts";
import type { Signature } from "../ir/declaration.ts";
import type { Firing, Watch } from "./simplify.ts";

type Polarity = "+" | "-" | "±" | "";

export interface Picture {
  /** Those that an edge touches or the type shows. `contains`: the operations that a dirt is known to have. */
  readonly nodes: readonly {
    readonly name: string;
    readonly polarity: Polarity;
    readonly contains: readonly string[];
  }[];
  readonly edges: readonly { readonly from: string; readonly to: string; readonly operations: readonly string[] }[];
}

/** One use of a rule: `node` became `image`, or, with no image, its edge to `other` was dropped. */
export interface Change {
  readonly node: string;
  readonly other: string | null;
  readonly image: string | null;
}

export interface Stage {
  readonly phase: string;
  readonly rule: string;
  /** The graph that the phase changed; null for reduction, which makes both. */
  readonly sort: Sort | null;
  readonly changes: readonly Change[];
  readonly pictures: Readonly<Record<Sort, Picture>>;
  /** One for each defined name. */
  readonly types: readonly string[];
}

const LETTERS: Lettering = { type: (id) => `α${id + 1}`, dirt: (id) => `δ${id + 1}`, weak: () => "'_weak" };

function nameOf(sort: Sort, node: Node): string {
  if (isSink(node)) return "∅";
  return sort === "types" ? LETTERS.type(node.id) : LETTERS.dirt(node.id);
}

function picture(sort: Sort, graph: Graph): Picture {
  const texts = (keys: readonly string[]): string[] =>
    keys.map((key) => showDirt({ operations: [key], row: null }, LETTERS));
  const shown = liveNodes(graph).filter((node) => !isNeutral(node) || node.lower.size + node.upper.size > 0);
  return {
    nodes: [...shown, ...(graph.sink.lower.size > 0 ? [graph.sink] : [])].map((node) => ({
      name: nameOf(sort, node),
      polarity: node.positive ? (node.negative ? "±" : "+") : node.negative ? "-" : "",
      contains: texts(node.floor),
    })),
    edges: shown.flatMap((node) =>
      [...node.upper].map(([to, label]) => ({
        from: nameOf(sort, node),
        to: nameOf(sort, to),
        operations: texts(label),
      })),
    ),
  };
}

function changes(sort: Sort, graph: Graph, firings: readonly Firing[]): Change[] {
  const imageOf = images(graph, (node) => node.id);
  return firings.map(({ node, other }) => {
    const dirt = imageOf(node.id);
    const shown = sort === "types" ? LETTERS.type(Number(dirt.row)) : showDirt(dirt, LETTERS);
    const image = dirt.operations.length > 0 ? `{${shown}}` : shown || "∅";
    return { node: nameOf(sort, node), other: other && nameOf(sort, other), image: node.outcome && image };
  });
}

/** Adds to `stages` as the phases run. */
export function recordHistory(stages: Stage[], environment: Signature): Watch {
  return ({ graphs, parameters, types }) => {
    const record = (stage: Omit<Stage, "pictures" | "types">): void => {
      const solution = solve(graphs, parameters, environment, null);
      stages.push({
        ...stage,
        pictures: { types: picture("types", graphs.types), dirts: picture("dirts", graphs.dirts) },
        types: types.map((type) => showEffectType(solution.type(type), LETTERS)),
      });
    };
    const rule = "Constraints are taken apart until they relate parameters; loops and parallel edges go.";
    record({ phase: "reduction", rule, sort: null, changes: [] });
    return (sort, { name, rule }, firings) =>
      record({ phase: name, rule, sort, changes: changes(sort, graphs[sort], firings) });
  };
}
