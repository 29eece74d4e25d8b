// What a module's globals are called. One that callers can use as it is has its source name; the others have names
// of their own, so that nothing is shadowed before the exports at the end of the file.

import { isLibraryCode } from "../../ir/module.ts";
import { type Global, globalKey } from "../../lower/form.ts";
import type { LinkedExport, LinkedModule } from "../backend.ts";
import type { Code, Summary } from "./code.ts";
import { publicName, RELIED_ON, stem } from "./identifiers.ts";

export interface GlobalNames {
  /** By `globalKey`. */
  readonly globals: ReadonlyMap<string, string>;
  /** By the key of the export's name. */
  readonly exports: ReadonlyMap<string, string>;
  /** Reserves one more name, which differs from every local variable's too. */
  numbered(stem: string): string;
}

function isItsOwnGlobal({ name, code }: LinkedExport<Code>): boolean {
  const [equals, only, ...rest] = code.text;
  if (typeof equals !== "string" || equals.trim() !== "=" || rest.length > 0 || typeof only !== "object") return false;
  return only.kind === "global" && only.global.role === "main" && only.global.name.key === name.key;
}

export function nameGlobals(module: LinkedModule<Code, Summary>): GlobalNames {
  const taken = new Set([...RELIED_ON, ...module.exports.flatMap(({ name }) => publicName(name.text) ?? [])]);
  const numbers = new Map<string, number>();
  function numbered(start: string): string {
    for (;;) {
      numbers.set(start, (numbers.get(start) ?? 0) + 1);
      const name = `${start}'${numbers.get(start)}`;
      if (taken.size < taken.add(name).size) return name;
    }
  }
  const claim = (name: string): string => (taken.size < taken.add(name).size ? name : numbered(name));

  const globals = new Map<string, string>();
  const exports = new Map<string, string>();
  for (const each of module.exports) {
    const name = publicName(each.name.text) ?? claim(stem(each.name));
    exports.set(each.name.key, name);
    if (isItsOwnGlobal(each) && name === stem(each.name) && !RELIED_ON.includes(name))
      globals.set(globalKey({ name: each.name, role: "main" }), name);
  }
  const internal = ({ name, role }: Global): string => {
    if (role !== "main") return claim(`${stem(name)}'${role}`);
    return isLibraryCode(name.module) ? claim(stem(name)) : numbered(stem(name));
  };
  for (const { defines } of [...module.definitions, ...module.support]) {
    for (const { global } of defines)
      if (!globals.has(globalKey(global))) globals.set(globalKey(global), internal(global));
  }
  return { globals, exports, numbered };
}
