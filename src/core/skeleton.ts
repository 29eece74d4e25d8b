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

export type SkeletonLeaf = Extract<Skeleton, { readonly kind: "parameter" | "weak" }>;

/** Replaces each parameter and weak variable. */
export function mapSkeleton(skeleton: Skeleton, replace: (leaf: SkeletonLeaf) => Skeleton): Skeleton {
  const go = (part: Skeleton): Skeleton => mapSkeleton(part, replace);
  switch (skeleton.kind) {
    case "parameter":
    case "weak":
      return replace(skeleton);
    case "named":
      return skeleton.args.length === 0 ? skeleton : { ...skeleton, args: skeleton.args.map(go) };
    case "tuple":
      return { kind: "tuple", items: skeleton.items.map(go) };
    case "arrow":
      return { ...skeleton, parameters: skeleton.parameters.map(go), result: go(skeleton.result) };
  }
}
