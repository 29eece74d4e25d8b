import { nth } from "../invariant.ts";
import type { Name } from "../ir/name.ts";
import { partsOf } from "../ir/plain-type.ts";
import { ANY_DIRT, type Dirt, sameDirt } from "./dirt.ts";
import type { Skeleton } from "./skeleton.ts";

/** `parameters -> result ! dirt`. As in skeletons, a handler is an arrow from a thunk. */
export interface Arrow {
  readonly kind: "arrow";
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly dirt: Dirt;
  readonly handler: boolean;
}

export interface Named {
  readonly kind: "named";
  readonly name: Name;
  readonly args: readonly Type[];
  /** What the functions in it may perform, where the declaration does not say. Without it, they may perform anything. */
  readonly dirt?: Dirt;
}

export type Type =
  /** `skeleton` is the id of its skeleton parameter. */
  | { readonly kind: "parameter"; readonly id: number; readonly skeleton: number }
  | { readonly kind: "weak"; readonly id: string }
  | Named
  | { readonly kind: "tuple"; readonly items: readonly Type[] }
  | Arrow;

export type TypeParameter = Extract<Type, { readonly kind: "parameter" }>;

export const typeParts: (type: Type) => readonly Type[] = partsOf;

export function hiddenDirt(type: Named): Dirt {
  return type.dirt ?? ANY_DIRT;
}

/** The dirt that stands on the type's head. */
export function dirtOf(type: Type): Dirt | undefined {
  return type.kind === "arrow" || type.kind === "named" ? type.dirt : undefined;
}

export function dirtsIn(type: Type): Dirt[] {
  const own = dirtOf(type);
  return [...typeParts(type).flatMap(dirtsIn), ...(own ? [own] : [])];
}

export function skeletonOf(type: Type): Skeleton {
  switch (type.kind) {
    case "parameter":
      return { kind: "parameter", id: type.skeleton };
    case "weak":
      return type;
    case "named":
      return { kind: "named", name: type.name, args: type.args.map(skeletonOf) };
    case "tuple":
      return { kind: "tuple", items: type.items.map(skeletonOf) };
    case "arrow": {
      const { parameters, result, handler } = type;
      return { kind: "arrow", parameters: parameters.map(skeletonOf), result: skeletonOf(result), handler };
    }
  }
}

/** A type of the given skeleton, with a chosen type for each skeleton parameter and a chosen dirt on each arrow. */
export function decorate(
  skeleton: Skeleton,
  parameter: (id: number) => Type,
  dirt: (arrow: Extract<Skeleton, { readonly kind: "arrow" }>) => Dirt,
  hidden?: (named: Extract<Skeleton, { readonly kind: "named" }>) => Dirt | null,
): Type {
  const go = (part: Skeleton): Type => decorate(part, parameter, dirt, hidden);
  switch (skeleton.kind) {
    case "parameter":
      return parameter(skeleton.id);
    case "weak":
      return skeleton;
    case "named": {
      const named: Named = { kind: "named", name: skeleton.name, args: skeleton.args.map(go) };
      const own = hidden?.(skeleton);
      return own ? { ...named, dirt: own } : named;
    }
    case "tuple":
      return { kind: "tuple", items: skeleton.items.map(go) };
    case "arrow": {
      const { parameters, result, handler } = skeleton;
      return { kind: "arrow", parameters: parameters.map(go), result: go(result), dirt: dirt(skeleton), handler };
    }
  }
}

/** What a type written in a declaration means in code: its functions may perform any operation. */
export function declaredType(written: Skeleton, args: readonly Type[] = []): Type {
  return decorate(
    written,
    (id) => nth(args, id),
    () => ANY_DIRT,
  );
}

export function sameType(left: Type, right: Type): boolean {
  if (left === right) return true;
  switch (left.kind) {
    case "parameter":
    case "weak":
      return right.kind === left.kind && right.id === left.id;
    case "named":
      return (
        right.kind === "named" &&
        right.name.key === left.name.key &&
        sameDirt(hiddenDirt(left), hiddenDirt(right)) &&
        sameTypes(left.args, right.args)
      );
    case "tuple":
      return right.kind === "tuple" && sameTypes(left.items, right.items);
    case "arrow":
      return (
        right.kind === "arrow" &&
        right.handler === left.handler &&
        sameDirt(left.dirt, right.dirt) &&
        sameTypes(left.parameters, right.parameters) &&
        sameType(left.result, right.result)
      );
  }
}

function sameTypes(left: readonly Type[], right: readonly Type[]): boolean {
  return left.length === right.length && left.every((type, index) => sameType(type, nth(right, index)));
}

export function hasTypeParameter(type: Type): boolean {
  return type.kind === "parameter" || typeParts(type).some(hasTypeParameter);
}
