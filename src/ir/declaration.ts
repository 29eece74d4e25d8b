import type { HostNames } from "./external.ts";
import { BUILTIN, makeName, type Name } from "./name.ts";
import { type BuiltinType, EMPTY, FLOAT, INT, isBuiltin, type PlainType, STRING, UNIT } from "./plain-type.ts";

/** A parameter that its type does not use counts as covariant. */
export type Variance = "covariant" | "contravariant" | "invariant";

export interface Constructor {
  readonly text: string;
  readonly argument: PlainType | null;
}

export interface Field {
  readonly text: string;
  readonly type: PlainType;
}

export interface TypeDeclaration {
  readonly name: Name;
  /** Absent when other files and callers can see all of it. */
  readonly visibility?: "private" | "opaque";
  /** Set for a type of the host's, whose body is "builtin". */
  readonly external?: HostNames;
  /** One for each parameter. In `body`, the parameters have the ids 0, 1, ... */
  readonly variances: readonly Variance[];
  /** Present if it holds a function whose effects are not written. It then has a hidden dirt parameter for them. */
  readonly dirtVariance?: Variance;
  readonly body:
    | { readonly kind: "builtin" }
    | { readonly kind: "alias"; readonly type: PlainType }
    | { readonly kind: "variant"; readonly constructors: readonly Constructor[] }
    | { readonly kind: "record"; readonly fields: readonly Field[] };
}

/** None unless it is a record. */
export function fieldsOf({ body }: TypeDeclaration): readonly Field[] {
  return body.kind === "record" ? body.fields : [];
}

export interface OperationDeclaration {
  readonly name: Name;
  /** Its type variables, as written. In the signature they have the ids 0, 1, ... */
  readonly parameters: readonly string[];
  readonly visibility?: "private";
  readonly argument: PlainType;
  readonly result: PlainType;
}

/** The declarations of a program, by resolved name. */
export interface Signature {
  type(name: Name): TypeDeclaration;
  operation(name: Name): OperationDeclaration;
}

export function isPolymorphic(operation: OperationDeclaration): boolean {
  return operation.parameters.length > 0;
}

/** An operation that returns `empty` is never resumed, so it needs no continuation. */
export function isAbortive(operation: OperationDeclaration): boolean {
  return isBuiltin(operation.result, "empty");
}

const BUILTIN_VARIANCES: Readonly<Record<BuiltinType, readonly Variance[]>> = {
  int: [],
  float: [],
  bool: [],
  string: [],
  unit: [],
  empty: [],
  list: ["covariant"],
  array: ["covariant"],
  draft: ["invariant"],
  cell: ["invariant"],
};

export const BUILTIN_TYPES: readonly TypeDeclaration[] = Object.entries(BUILTIN_VARIANCES).map(([text, variances]) => ({
  name: makeName(BUILTIN, text),
  variances,
  body: { kind: "builtin" },
}));

function operation(text: string, argument: PlainType, result: PlainType): OperationDeclaration {
  return { name: makeName(BUILTIN, text), parameters: [], argument, result };
}

/** The operations that have a default at the top level. */
export const BUILTIN_OPERATIONS: readonly OperationDeclaration[] = [
  operation("Print", STRING, UNIT),
  operation("Read", UNIT, STRING),
  operation("Raise", STRING, EMPTY),
  operation("RandomInt", INT, INT),
  operation("RandomFloat", FLOAT, FLOAT),
  operation("Sleep", INT, UNIT),
  operation("Write", { kind: "tuple", items: [STRING, STRING] }, UNIT),
];
