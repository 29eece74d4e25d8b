// Elaborates one definition whose skeletons are known, and reduces its constraints to two graphs.
import { type CheckEnvironment, checkDefinition } from "../core/check.ts";
import type { Scheme } from "../core/context.ts";
import { ANY_DIRT, type Dirt, rowDirt } from "../core/dirt.ts";
import type * as Core from "../core/term.ts";
import type { Type, TypeParameter } from "../core/type.ts";
import { nth } from "../invariant.ts";
import { type Definition, isGeneral } from "../ir/term.ts";
import { noConstraints } from "./constraints.ts";
import { inferBindings, inferBlock } from "./elaborate.ts";
import type { Build, Elaborator, Origin } from "./elaborator.ts";
import type { Graphs } from "./graph.ts";
import { markPolarities, visitPolarities } from "./polarity.ts";
import { reduce } from "./reduce.ts";
import type { Typing } from "./skeletons/index.ts";
import { generalise, solve } from "./solution.ts";

export interface TypedDefinition {
  readonly schemes: readonly Scheme[];
  /** What evaluating a value definition may perform. */
  readonly dirt: Dirt | null;
  /** Where an operation of `dirt` or of a scheme comes from. */
  origin(operation: string): Origin | undefined;
  /** The type of a local variable, by its id. */
  local(id: number): Type | undefined;
  core(): Core.Definition;
}

/** A definition whose graphs are still open to simplification, which changes them in place. */
export interface Reduced {
  readonly graphs: Graphs;
  readonly parameters: readonly TypeParameter[];
  /** One for each defined name. */
  readonly types: readonly Type[];
  readonly general: boolean;
  /** Reads the schemes and the term off the graphs as they now stand. */
  generalise(): TypedDefinition;
}

interface Elaborated {
  readonly types: readonly Type[];
  readonly dirt: Dirt | null;
  readonly build: Build<Core.Definition>;
}

/** `verify` runs the CoreEff checker after reduction, and again on generalising. */
export function reduceDefinition(
  definition: Definition,
  typing: Typing,
  environment: CheckEnvironment,
  verify: boolean,
): Reduced {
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
  const general = isGeneral(definition);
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
  if (verify) checkDefinition(build(solve(graphs, constraints.types, environment, null)), environment);

  function finish(): TypedDefinition {
    const solution = solve(graphs, constraints.types, environment, types);
    if (verify) checkDefinition(build(solution), environment);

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
      local(id) {
        const type = state.variables.get(id);
        return type && solution.type(type);
      },
      core: () => build(solution),
    };
  }

  return { graphs, parameters: constraints.types, types, general, generalise: finish };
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
