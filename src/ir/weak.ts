import { type Name, nameOfKey } from "./name.ts";

/** The value whose definition left a type variable weak. The variable's id is that name's key, `#` and a number. */
export function weakOwner(id: string): Name {
  return nameOfKey(id.slice(0, id.lastIndexOf("#")));
}
