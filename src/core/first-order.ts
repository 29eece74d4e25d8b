import type { Signature } from "../ir/declaration.ts";
import { type Skeleton, skeletonParts } from "./skeleton.ts";

/** Whether no value of the skeleton can contain a function, so that comparing two never fails. */
export function holdsNoFunction(skeleton: Skeleton, signature: Signature): boolean {
  const seen = new Set<string>();
  const waiting: [Skeleton, declared: boolean][] = [[skeleton, false]];
  for (const [part, declared] of waiting) {
    // A declaration's parameters stand for its arguments, which are looked at where it is used.
    if (part.kind === "arrow" || part.kind === "weak" || (part.kind === "parameter" && !declared)) return false;
    for (const inner of skeletonParts(part)) waiting.push([inner, declared]);
    if (part.kind !== "named" || seen.has(part.name.key)) continue;
    seen.add(part.name.key);
    const { body } = signature.type(part.name);
    if (body.kind === "record") for (const field of body.fields) waiting.push([field.type, true]);
    if (body.kind === "variant")
      for (const { argument } of body.constructors) if (argument) waiting.push([argument, true]);
  }
  return true;
}
