// Weak type variables in a module that is compiled without its users: see runtime-js/weak.ts.
import { homeOf } from "../../ir/module.ts";
import { type ModuleId, type Name, nameOfKey } from "../../ir/name.ts";
import { type PlainType, partsOf } from "../../ir/plain-type.ts";
import type { Fix } from "../backend.ts";
import { hash } from "./names.ts";
import { scalarOf, shapeCode } from "./shapes.ts";
import { call, type Js, quote, runtime } from "./tree.ts";

/** The value whose definition left the variable weak. */
function ownerOf(id: string): Name {
  return nameOfKey(id.slice(0, id.lastIndexOf("#")));
}

export function weakHome(id: string): ModuleId {
  return homeOf(ownerOf(id).module);
}

/** What its home exports it as. */
export function weakName(id: string): string {
  return `weak$${hash(id)}`;
}

function identity(type: PlainType): string {
  const head = type.kind === "named" ? type.name.key : type.kind === "weak" ? type.id : type.kind;
  return `${head}(${partsOf(type).map(identity)})`;
}

export function fixCode({ id, skeleton }: Fix, weak: Js, home: ModuleId): Js {
  const scalar = scalarOf(skeleton);
  const plain = scalar !== null && scalar !== "float";
  const fix = `{ file: ${quote(home)}, type: ${quote(hash(identity(skeleton)))}, plain: ${plain} }`;
  return call(runtime("fixWeak"), [weak, shapeCode(skeleton, home), quote(ownerOf(id).text), fix]);
}
