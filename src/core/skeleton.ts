import type { PlainType } from "../ir/plain-type.ts";

/** A type with its effects erased, which is exactly what programmers write. Subtypes share their skeleton. */
export type Skeleton = PlainType;

export { partsOf as skeletonParts } from "../ir/plain-type.ts";
