// The state of elaboration, and its one way of relating two types: a cast with a constraint.

import type { CheckEnvironment } from "../core/check.ts";
import { type Dirt, isPure, sameDirt } from "../core/dirt.ts";
import type * as Core from "../core/term.ts";
import { dirtOf, type Type } from "../core/type.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { Span } from "../diagnostics/span.ts";
import type { Name } from "../ir/name.ts";
import type { WrittenDirt } from "../ir/plain-type.ts";
import type { Constraints } from "./constraints.ts";
import type { Depth } from "./depth.ts";
import type { Operations } from "./graph.ts";
import type { Typing } from "./skeletons/index.ts";
import type { Solution } from "./solution.ts";

/** Where an operation comes from: a `perform` in this definition, or a top-level value that it uses. */
export type Origin = Span | Name;

export interface Elaborator extends Depth {
  readonly environment: CheckEnvironment;
  readonly typing: Typing;
  readonly constraints: Constraints;
  /** Those that have written effects. */
  readonly annotations: Desugared["annotations"];
  readonly variables: Map<number, Type>;
  /** By the identity of the list in which operations entered the constraints. */
  readonly origins: Map<Operations, Origin>;
  /** The effects that its annotations write, for messages. */
  readonly bounds: { readonly at: Span; readonly written: WrittenDirt }[];
  /** Set on meeting something that a reading which is not precise would see otherwise. */
  refined: boolean;
}

/** A piece of CoreEff that waits for a solution. */
export type Build<Term> = (solution: Solution) => Term;

export interface Typed<Term> {
  readonly type: Type;
  readonly build: Build<Term>;
}

export interface Dirty<Term> extends Typed<Term> {
  readonly dirt: Dirt;
}

/** A type such as `int` has no subtype but itself. */
function needsNoCast(from: Type, to: Type): boolean {
  return from === to || (from.kind === "named" && from.args.length === 0 && !from.dirt && !dirtOf(to));
}

export function castValue(
  { type, build }: Typed<Core.Value>,
  to: Type,
  at: Span,
  state: Elaborator,
): Build<Core.Value> {
  if (needsNoCast(type, to)) return build;
  state.constraints.subtypes.push({ from: type, to, at });
  return (solution) => {
    const value = build(solution);
    const coercion = solution.derive.type(solution.type(type), solution.type(to));
    return coercion.kind === "reflexive" ? value : { kind: "cast", at, value, coercion };
  };
}

export function castComputation(
  from: Dirty<Core.Computation>,
  type: Type,
  dirt: Dirt,
  at: Span,
  state: Elaborator,
): Build<Core.Computation> {
  if (!needsNoCast(from.type, type)) state.constraints.subtypes.push({ from: from.type, to: type, at });
  if (!isPure(from.dirt)) state.constraints.subdirts.push({ from: from.dirt, to: dirt, at });
  return (solution) => {
    const computation = from.build(solution);
    const before = solution.type(from.type);
    const coercion = solution.derive.type(before, from.type === type ? before : solution.type(type));
    const [lower, upper] = [solution.dirt(from.dirt), solution.dirt(dirt)];
    if (coercion.kind === "reflexive" && sameDirt(lower, upper)) return computation;
    return { kind: "cast", at: computation.at, computation, coercion, dirt: solution.derive.dirt(lower, upper) };
  };
}
