import { type Dirt, rowDirt } from "../core/dirt.ts";
import { type Skeleton, skeletonParts } from "../core/skeleton.ts";
import { substitute, substituteDirt } from "../core/substitution.ts";
import type * as Core from "../core/term.ts";
import { dirtOf, type Type, typeParts } from "../core/type.ts";
import { nth, present } from "../invariant.ts";
import type { OperationDeclaration } from "../ir/declaration.ts";
import { isLibraryCode } from "../ir/module.ts";
import { UNIT } from "../ir/plain-type.ts";
import type { Computation, Value } from "../ir/term.ts";
import { freshDirt, freshType } from "./constraints.ts";
import type { Elaborator, Typed } from "./elaborator.ts";

const NO_INSTANCE: Core.GlobalUse["instance"] = {
  types: new Map(),
  dirts: new Map(),
  typeCoercions: [],
  dirtCoercions: [],
};

/** A use of a top-level value: fresh parameters for its scheme's, and a constraint for each of its edges. */
export function instantiate(use: Extract<Value, { readonly kind: "global" }>, state: Elaborator): Typed<Core.Value> {
  const { at, name } = use;
  const { constraints } = state;
  const { context, type, coarse } = state.environment.scheme(name);
  if (coarse) state.refined = true;
  // The library's source means nothing to users, so its operations come from where it is used.
  const origin = isLibraryCode(name.module) ? at : name;

  const skeletons = new Map<number, Skeleton>();
  const match = (general: Type, specific: Skeleton): void => {
    if (general.kind === "parameter") skeletons.set(general.skeleton, specific);
    const operations = dirtOf(general)?.operations;
    if (operations && operations.length > 0) state.origins.set(operations, origin);
    const parts = skeletonParts(specific);
    for (const [index, part] of typeParts(general).entries()) match(part, nth(parts, index));
  };
  match(type, state.typing.of(use));
  if (context.types.length + context.dirts.length === 0)
    return { type, build: () => ({ kind: "global", at, name, instance: NO_INSTANCE }) };

  // A skeleton parameter that the value's type does not show has no values, so any instance will do.
  const types = new Map<number, Type>();
  for (const { id, skeleton } of context.types) types.set(id, freshType(constraints, skeletons.get(skeleton) ?? UNIT));
  const dirts = new Map<number, Dirt>();
  for (const id of context.dirts) dirts.set(id, freshDirt(constraints));
  const instance = { types, dirts };

  const image = (id: number): Type => present(types.get(id), "type parameter");
  const subtypes = context.typeEdges.map(({ from, to }) => ({ from: image(from), to: image(to), at }));
  const subdirts = context.dirtEdges.map(({ from, operations, to }) => ({
    from: substituteDirt(rowDirt(from), instance),
    to: substituteDirt({ operations, row: to }, instance),
    at,
  }));
  for (const subtype of subtypes) constraints.subtypes.push(subtype);
  for (const subdirt of subdirts) constraints.subdirts.push(subdirt);

  return {
    type: substitute(type, instance),
    build: ({ type: solveType, dirt: solveDirt, derive }) => ({
      kind: "global",
      at,
      name,
      instance: {
        types: new Map([...types].map(([id, each]) => [id, solveType(each)])),
        dirts: new Map([...dirts].map(([id, each]) => [id, solveDirt(each)])),
        typeCoercions: subtypes.map(({ from, to }) => derive.type(solveType(from), solveType(to))),
        dirtCoercions: subdirts.map(({ from, to }) => derive.dirt(solveDirt(from), solveDirt(to))),
      },
    }),
  };
}

/** The types that one `perform` picks for its operation's type variables. */
export function instantiateOperation(
  call: Extract<Computation, { readonly kind: "perform" | "abort" }>,
  { parameters, argument, result }: OperationDeclaration,
  { typing, constraints }: Elaborator,
): Type[] {
  if (parameters.length === 0) return [];
  const skeletons = new Map<number, Skeleton>();
  const match = (general: Skeleton, specific: Skeleton): void => {
    if (general.kind === "parameter") skeletons.set(general.id, specific);
    for (const [index, part] of skeletonParts(general).entries()) match(part, nth(skeletonParts(specific), index));
  };
  match(argument, typing.of(call.argument));
  // An abort has whatever type its place has, and no value of a variable that only its result mentions.
  if (call.kind === "perform") match(result, typing.of(call));
  return parameters.map((_, id) => freshType(constraints, skeletons.get(id) ?? UNIT));
}
