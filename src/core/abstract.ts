// The types that stand for a polymorphic operation's type variables inside one clause. Like a weak variable, each is
// one unknown type with no subtype but itself. Unlike one it is never fixed, and it exists only in its clause.
import type { OperationDeclaration } from "../ir/declaration.ts";
import type { Variable } from "../ir/name.ts";
import { partsOf } from "../ir/plain-type.ts";
import type { Skeleton } from "./skeleton.ts";
import type { Type } from "./type.ts";

export type AbstractType = Extract<Type, { readonly kind: "weak" }>;

/** A weak variable's id starts with a name, and no name with this. */
const MARK = "'";

/** A clause is known by its parameter, which is bound nowhere else. */
export function abstractTypes(parameter: Variable, { parameters }: OperationDeclaration): AbstractType[] {
  return parameters.map((_, index) => ({ kind: "weak", id: `${MARK}${parameter.id} ${index}` }));
}

export function isAbstract(id: string): boolean {
  return id.startsWith(MARK);
}

/** The ids of those that a type mentions. */
export function abstractsIn(type: Type | Skeleton): string[] {
  if (type.kind === "weak") return isAbstract(type.id) ? [type.id] : [];
  return partsOf<Type | Skeleton>(type).flatMap(abstractsIn);
}
