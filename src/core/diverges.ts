import { isBuiltin } from "../ir/plain-type.ts";
import type { Scheme } from "./context.ts";
import { type Type, typeParts } from "./type.ts";

/**
 * Whether a call with so many arguments gives no result, as `failwith` and `absurd` do: it promises any type at all,
 * and has an operation or an `empty` to keep that promise with.
 */
export function diverges(scheme: Scheme, count: number): boolean {
  const given: Type[] = [];
  let { type } = scheme;
  let leaves = false;
  for (let left = count; left > 0; left--) {
    if (type.kind !== "arrow") return false;
    given.push(...type.parameters);
    leaves ||= type.dirt.operations.length > 0 || type.parameters.some((each) => isBuiltin(each, "empty"));
    type = type.result;
  }
  if (type.kind !== "parameter") return false;
  const { skeleton } = type;
  const mentions = (part: Type): boolean =>
    part.kind === "parameter" ? part.skeleton === skeleton : typeParts(part).some(mentions);
  return leaves && !given.some(mentions);
}
