// Elaborates one definition whose skeletons are known, and reduces its constraints to two graphs.
import { type CheckEnvironment, checkDefinition } from "../core/check.ts";
import type { Scheme } from "../core/context.ts";
import { ANY_DIRT, type Dirt, hasOperation, rowDirt } from "../core/dirt.ts";
import { substitute } from "../core/substitution.ts";
import type * as Core from "../core/term.ts";
import type { Type, TypeParameter } from "../core/type.ts";
import { NO_ANNOTATIONS } from "../desugar/desugared.ts";
import { nth } from "../invariant.ts";
import { BUILTIN, type Name } from "../ir/name.ts";
import { type Definition, isGeneral } from "../ir/term.ts";
import { withEffects } from "./ascribe.ts";
import type { Excess } from "./bounds.ts";
import { noConstraints } from "./constraints.ts";
import { inferBindings, inferBlock } from "./elaborate.ts";
import type { Build, Elaborator, Origin } from "./elaborator.ts";
import type { Graphs, Operations } from "./graph.ts";
import { markPolarities, visitPolarities } from "./polarity.ts";
import { reduce } from "./reduce.ts";
import type { Typing } from "./skeletons/index.ts";
import { generalise, solve } from "./solution.ts";

export interface TypedDefinition {
  readonly schemes: readonly Scheme[];
  /** What evaluating a value definition may perform. */
  readonly dirt: Dirt | null;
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
  /** Where written effects are exceeded. With any of these, it cannot be generalised. */
  readonly excesses: readonly Excess[];
  readonly bounds: Elaborator["bounds"];
  /** Whether a reading that is not precise could give it other schemes. */
  readonly refined: boolean;
  /** Where an operation comes from: the one that entered in `source`, or else one that the definition's types show. */
  origin(operation: string, source?: Operations): Origin | null;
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
  annotations = NO_ANNOTATIONS,
): Reduced {
  const hiding = new Map<string, boolean>();
  function hasDirt(name: Name): boolean {
    if (!environment.precise || name.module === BUILTIN) return false;
    const has = hiding.get(name.key) ?? environment.type(name).dirtVariance !== undefined;
    hiding.set(name.key, has);
    return has;
  }
  const constraints = noConstraints(hasDirt);
  const state: Elaborator = {
    environment,
    typing,
    constraints,
    annotations: annotations.size === 0 ? annotations : withEffects(annotations),
    variables: new Map(),
    origins: new Map(),
    bounds: [],
    refined: false,
    depth: 0,
    overdue: [],
  };
  const { types, dirt, build } = elaborate(definition, state);
  for (const check of state.overdue) check();

  // A value that is computed once has one representation, so in code the functions handed to it later are monadic.
  // Nothing that it holds can change, so its precise scheme may still have dirt parameters.
  const general = isGeneral(definition);
  const rows = dirt && dirt.row !== null ? [dirt.row] : [];
  for (const type of types) {
    visitPolarities(type, environment, (sort, id, positive) => {
      if (sort === "types") return;
      if (positive) rows.push(id);
      else if (general) return;
      else if (environment.precise) state.refined = true;
      else constraints.subdirts.push({ from: ANY_DIRT, to: rowDirt(id), at: definition.at });
    });
  }

  const graphs = reduce(constraints, environment);
  const { excesses } = graphs;
  markPolarities(graphs, types.map(withWritten), environment);
  if (verify && excesses.length === 0)
    checkDefinition(build(solve(graphs, constraints.types, environment, null)), environment);

  function withWritten(type: Type): Type {
    return constraints.written.size === 0 ? type : substitute(type, { types: new Map(), dirts: constraints.written });
  }

  /** Written effects hide where their operations come from, and then any place in the definition must do. */
  function origin(operation: string, source?: Operations): Origin | null {
    for (const each of source ? [source] : rows.map((row) => graphs.source(row, operation))) {
      const found = each && state.origins.get(each);
      if (found) return found;
    }
    for (const [operations, found] of state.origins) if (hasOperation(operations, operation)) return found;
    return null;
  }

  function finish(): TypedDefinition {
    const solution = solve(graphs, constraints.types, environment, types);
    if (verify) checkDefinition(build(solution), environment);
    return {
      schemes: generalise(solution, types),
      dirt: dirt && solution.dirt(dirt),
      local(id) {
        const type = state.variables.get(id);
        return type && solution.type(type);
      },
      core: () => build(solution),
    };
  }

  const refined = state.refined || graphs.meetsAny || [...hiding.values()].includes(true);
  const { bounds } = state;
  return {
    graphs,
    parameters: constraints.types,
    types,
    general,
    excesses,
    bounds,
    refined,
    origin,
    generalise: finish,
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
