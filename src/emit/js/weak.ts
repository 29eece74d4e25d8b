// Weak type variables in a module that is compiled without its users: see runtime-js/weak.ts.
import type { ModuleId } from "../../ir/name.ts";
import { type PlainType, partsOf } from "../../ir/plain-type.ts";
import { weakOwner } from "../../ir/weak.ts";
import type { Fix } from "../backend.ts";
import { hash } from "./names.ts";
import { scalarOf, shapeCode } from "./shapes.ts";
import { call, type Js, quote, runtime } from "./tree.ts";

/** What its home exports it as. */
export function weakName(id: string): string {
  return `weak$_${hash(id)}`;
}

function identity(type: PlainType): string {
  const head = type.kind === "named" ? type.name.key : type.kind === "weak" ? type.id : type.kind;
  return `${head}(${partsOf(type).map(identity)})`;
}

export function fixCode({ id, skeleton }: Fix, home: ModuleId): Js {
  const scalar = scalarOf(skeleton);
  const plain = scalar !== null && scalar !== "float";
  const fix = `{ file: ${quote(home)}, type: ${quote(hash(identity(skeleton)))}, plain: ${plain} }`;
  return call(runtime("fixWeak"), [weakName(id), shapeCode(skeleton, home), quote(weakOwner(id).text), fix]);
}
