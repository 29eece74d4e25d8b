// elaborate → reduce → simplify → generalise, for one definition whose skeletons are known.
import { type CheckEnvironment, checkDefinition } from "../core/check.ts";
import type { Scheme } from "../core/context.ts";
import { ANY_DIRT, type Dirt, rowDirt } from "../core/dirt.ts";
import type * as Core from "../core/term.ts";
import type { Type, TypeParameter } from "../core/type.ts";
import { noConstraints } from "../infer/constraints.ts";
import { inferBindings, inferBlock } from "../infer/elaborate.ts";
import type { Build, Elaborator, Origin } from "../infer/elaborator.ts";
import type { Graph, Graphs } from "../infer/graph.ts";
import { reduce } from "../infer/reduce.ts";
import type { Typing } from "../infer/skeletons/index.ts";
import { generalise, solve } from "../infer/solution.ts";
import { nth } from "../invariant.ts";
import type { Definition } from "../syntax/term.ts";
import { collapse } from "./collapse.ts";
import { markPolarities, visitPolarities } from "./polarity.ts";
import { type Observer, type Plan, simplify } from "./simplify.ts";

export interface TypingOptions {
  /** "code" also removes the type edges that simplification keeps. */
  readonly simplify: Plan;
  readonly verify: boolean;
  /** Called with the graphs as reduction leaves them; what it gives is told of each phase. */
  readonly watch?: (graphs: Graphs, parameters: readonly TypeParameter[], types: readonly Type[]) => Observer;
}

export interface TypedDefinition {
  readonly schemes: readonly Scheme[];
  /** What evaluating a value definition may perform. */
  readonly dirt: Dirt | null;
  /** Where an operation of `dirt` or of a scheme comes from. */
  origin(operation: string): Origin | undefined;
  core(): Core.Definition;
}

interface Elaborated {
  readonly types: readonly Type[];
  readonly dirt: Dirt | null;
  readonly build: Build<Core.Definition>;
}

/**
 * Unsimplified, a scheme holds a copy of the constraints of everything that it uses, and so may double with each
 * definition. One that has grown this far is simplified whatever the level.
 */
function isUnwieldy({ types, dirts }: Graphs): boolean {
  const edges = ({ nodes }: Graph): number => nodes.reduce((count, node) => count + node.upper.size, 0);
  return edges(types) > 1000 || edges(dirts) > 5000;
}

export function typeDefinition(
  definition: Definition,
  typing: Typing,
  environment: CheckEnvironment,
  options: TypingOptions,
): TypedDefinition {
  const constraints = noConstraints();
  const state: Elaborator = {
    environment,
    typing,
    constraints,
    variables: new Map(),
    origins: new Map(),
    depth: 0,
    overdue: [],
  };
  const { types, dirt, build } = elaborate(definition, state);
  for (const check of state.overdue) check();

  // A value that is computed once has no parameters, at any level. Functions handed to it later may perform anything.
  const general = definition.kind === "functions" || definition.general;
  const rows = typeof dirt?.row === "number" ? [dirt.row] : [];
  for (const type of types) {
    visitPolarities(type, environment, (sort, id, positive) => {
      if (sort === "types") return;
      if (positive) rows.push(id);
      else if (!general) constraints.subdirts.push({ from: ANY_DIRT, to: rowDirt(id) });
    });
  }

  const graphs = reduce(constraints, environment);
  markPolarities(graphs, types, environment);
  if (options.verify) checkDefinition(build(solve(graphs, constraints.types, environment, null)), environment);
  const level = general && !isUnwieldy(graphs) ? options.simplify : "all";
  simplify(graphs, level, options.watch?.(graphs, constraints.types, types));
  if (options.simplify === "code" || !general) collapse(graphs.types);
  const solution = solve(graphs, constraints.types, environment, types);
  if (options.verify) checkDefinition(build(solution), environment);

  return {
    schemes: generalise(solution, types),
    dirt: dirt && solution.dirt(dirt),
    origin(operation) {
      for (const row of rows) {
        const source = graphs.source(row, operation);
        if (source) return state.origins.get(source);
      }
      return undefined;
    },
    core: () => build(solution),
  };
}

function elaborate(definition: Definition, state: Elaborator): Elaborated {
  if (definition.kind === "value") {
    const { at, name } = definition;
    const { type, dirt, build } = inferBlock(definition.body, state);
    return {
      types: [type],
      dirt,
      build: (solution) => ({ kind: "value", at, name, context: solution.context, body: build(solution) }),
    };
  }
  const bindings = inferBindings(definition.members, state);
  return {
    types: bindings.map((binding) => binding.type),
    dirt: null,
    build: (solution) => ({
      kind: "functions",
      context: solution.context,
      members: definition.members.map(({ name }, index) => ({ name, ...nth(bindings, index).build(solution) })),
    }),
  };
}
