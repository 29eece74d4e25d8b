import { BUILTIN, type Name } from "../../ir/name.ts";
import type { BuiltinType } from "../../ir/plain-type.ts";

interface Builtin {
  /** Its path, unless OCaml has it under the same name. */
  readonly type: string | null;
  /** Its constructor in `Eff_shape.t`, and whether that takes the shape of the items. */
  readonly shape: string;
  readonly hasItems?: true;
}

const BUILTINS: Readonly<Record<BuiltinType, Builtin>> = {
  unit: { type: null, shape: "Unit" },
  bool: { type: null, shape: "Bool" },
  int: { type: null, shape: "Int" },
  float: { type: null, shape: "Float" },
  string: { type: null, shape: "String" },
  list: { type: null, shape: "List", hasItems: true },
  array: { type: null, shape: "Array", hasItems: true },
  empty: { type: "Eff.empty", shape: "Unknown" },
  draft: { type: "Eff_data.draft", shape: "Unknown" },
  cell: { type: "Stdlib.ref", shape: "Unknown" },
};

/** How OCaml has a built-in type; null for a declared one. */
export function builtinOf({ module, text }: Name): Builtin | null {
  return module === BUILTIN ? BUILTINS[text as BuiltinType] : null;
}
