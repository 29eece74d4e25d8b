import type { PlainType } from "../syntax/plain-type.ts";

/** A type with its effects erased, which is exactly what programmers write. Subtypes share their skeleton. */
export type Skeleton = PlainType;

export function skeletonParts(skeleton: Skeleton): readonly Skeleton[] {
  switch (skeleton.kind) {
    case "parameter":
    case "weak":
      return [];
    case "named":
      return skeleton.args;
    case "tuple":
      return skeleton.items;
    case "arrow":
      return [...skeleton.parameters, skeleton.result];
  }
}
