// Skeleton inference: plain ML, with effects ignored and without local generalisation.

import type { Skeleton } from "../../core/skeleton.ts";
import type { Desugared, Typed } from "../../desugar/desugared.ts";
import type { Problem } from "../../diagnostics/problem.ts";
import { CompilerFault, nth, present } from "../../invariant.ts";
import { type Definition, definedNames } from "../../ir/term.ts";
import { leakingClauses } from "./generic.ts";
import { find, type TypeNode, variablesOf } from "./graph.ts";
import { inquire } from "./inquiry.ts";
import { createInstantiator, type Instance, type SkeletonEnvironment } from "./instantiate.ts";
import { typeTooLarge } from "./problems.ts";
import { createResolver, type Resolver } from "./resolve.ts";
import { createState, type State } from "./state.ts";
import { checkDefinition } from "./walk.ts";

export type { SkeletonEnvironment };

export interface Typing {
  /** Fully resolved. Equal types are often one object, but need not be. */
  of(node: Typed): Skeleton;
  /** One for each defined name. Parameters are numbered from 0 in order of appearance, these first. */
  readonly defined: readonly Skeleton[];
}

export interface Fix {
  readonly id: string;
  readonly skeleton: Skeleton;
}

interface Checked {
  /** When there are problems, every name is defined at a bare parameter, which fits any use, and `of` throws. */
  readonly typing: Typing;
  readonly fixes: readonly Fix[];
  /** All of them are errors. */
  readonly problems: readonly Problem[];
}

/** Later stages walk types as trees, and recursively. */
const TYPE_LIMITS = { size: 30_000, depth: 1_200 } as const;

/** The first check of a definition, as it was written. */
export function checkSkeletons(desugared: Desugared, environment: SkeletonEnvironment): Checked {
  const { definition, annotations } = desugared;
  const state = createState(createInstantiator(environment, "variable"), annotations);
  const defined = checkDefinition(state, definition, []);
  const fixed = [...state.types.unfixed].filter(([, node]) => find(node) !== node);
  weaken(definition, [...(isGeneral(definition) ? [] : defined), ...fixed.map(([, node]) => node)]);

  const resolve = createResolver();
  const roots = [...defined, ...state.nodes.values(), ...state.variables.values()];
  if (state.clashes > 0 || !roots.every(resolve)) {
    return refuse(definition, inquire(desugared, environment, state.usedTemporaries));
  }
  const isTooLarge = (node: TypeNode): boolean => {
    const { size, depth } = present(resolve(node), "resolved type");
    return size > TYPE_LIMITS.size || depth > TYPE_LIMITS.depth;
  };
  if (roots.some(isTooLarge)) {
    // Terms were met from the outside in, so of those that are too large the shortest is the most telling.
    const spans = [...state.nodes].filter(([, node]) => isTooLarge(node)).map(([term]) => term.at);
    const at = spans.reduce((best, span) => (span.to - span.from < best.to - best.from ? span : best), definition.at);
    return refuse(definition, [typeTooLarge(at, TYPE_LIMITS)]);
  }
  const typing = typingOf(state, defined, resolve);
  const fixes = fixed.map(([id, node]) => ({ id, skeleton: skeletonOf(node, resolve) }));
  const leaks = leakingClauses(
    definition,
    state,
    typing.of,
    fixes.map(({ skeleton }) => skeleton),
  );
  return leaks.length > 0 ? refuse(definition, leaks) : { typing, fixes, problems: [] };
}

/** Types a definition that the compiler has rewritten, and that must therefore be right. */
export function inferSkeletons(
  definition: Definition,
  expected: readonly Skeleton[],
  environment: SkeletonEnvironment,
): Typing {
  const state = createState(createInstantiator(environment, "rigid"), new Map());
  const instance: Instance = [];
  const wanted = expected.map((skeleton) => state.types.instantiate(skeleton, instance));
  const defined = checkDefinition(state, definition, wanted);
  if (state.clashes > 0) {
    const problems = inquire({ definition, annotations: new Map(), matches: [] }, environment, state.usedTemporaries);
    const why = problems[0]?.message ?? "It does not have the type that it had.";
    throw new CompilerFault(`${nth(definedNames(definition), 0).text} is ill-typed after rewriting: ${why}`);
  }
  return typingOf(state, defined, createResolver());
}

/** A body that certainly fails stands for one already reported, and weak variables would only add to the errors. */
function isGeneral(definition: Definition): boolean {
  if (definition.kind === "functions" || definition.general) return true;
  const { steps, result } = definition.body;
  return result.kind === "fail" || steps.some((step) => step.kind === "let" && step.computation.kind === "fail");
}

function weaken(definition: Definition, types: readonly TypeNode[]): void {
  const { key } = nth(definedNames(definition), 0);
  let ordinal = 0;
  for (const variable of variablesOf(types)) variable.weak ??= `${key}#${ordinal++}`;
}

function skeletonOf(node: TypeNode, resolve: Resolver): Skeleton {
  const resolved = resolve(node);
  if (!resolved) throw new CompilerFault("a type is cyclic after rewriting");
  return resolved.skeleton;
}

function typingOf(state: State, defined: readonly TypeNode[], resolve: Resolver): Typing {
  const nodeOf = (term: Typed): TypeNode | undefined => {
    if ("id" in term) return state.variables.get(term.id);
    if ("steps" in term) return state.nodes.get(term.result);
    return term.kind === "variable" ? state.variables.get(term.variable.id) : state.nodes.get(term);
  };
  return {
    defined: defined.map((node) => skeletonOf(node, resolve)),
    of: (term) => skeletonOf(present(nodeOf(term), "type of a term"), resolve),
  };
}

function refuse(definition: Definition, problems: readonly Problem[]): Checked {
  if (problems.length === 0) throw new CompilerFault("a type error could not be found again");
  const typing: Typing = {
    defined: definedNames(definition).map((_, id) => ({ kind: "parameter", id })),
    of: () => {
      throw new CompilerFault("an ill-typed definition has no typing");
    },
  };
  return { typing, fixes: [], problems };
}
