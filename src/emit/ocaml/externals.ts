// An external is a value of the host's at its declared type, which OCaml's own checker holds it to.
import { present } from "../../invariant.ts";
import type { Signature } from "../../ir/declaration.ts";
import { BUILTIN, makeName } from "../../ir/name.ts";
import type { LoweredExternal } from "../../lower/externals.ts";
import type { TargetType } from "../../lower/form.ts";
import type { PrintedDefinition } from "../backend.ts";
import type { Code, Summary } from "./code.ts";
import { type Doc, join, layout } from "./doc.ts";
import { printQuantified, printType } from "./types.ts";

/** With a variable for each external type that names no OCaml type, and so is whatever the host's value says. */
function withoutUnnamed(whole: TargetType, signature: Signature, unnamed: Map<string, number>): TargetType {
  const go = (type: TargetType): TargetType => {
    switch (type.kind) {
      case "parameter":
        return type;
      case "tuple":
        return { ...type, items: type.items.map(go) };
      case "arrow":
        return { ...type, parameters: type.parameters.map(go), result: go(type.result) };
      case "named": {
        if (signature.type(type.name).external?.ocaml !== null) return { ...type, args: type.args.map(go) };
        const key = JSON.stringify(type);
        const id = unnamed.get(key) ?? unnamed.size;
        unnamed.set(key, id);
        return { kind: "named", name: makeName(BUILTIN, `'host${id}`), args: [] };
      }
    }
  };
  return go(whole);
}

export function printExternal(
  { at, global, names, type }: LoweredExternal,
  signature: Signature,
): PrintedDefinition<Code, Summary> {
  const path = present(names.ocaml, "OCaml of an external");
  const unnamed = new Map<string, number>();
  const loose = withoutUnnamed(type, signature, unnamed);
  const trusted = join(["Obj.magic (", path, " : ", printType(loose).doc, ")"]);
  const value: Doc = unnamed.size === 0 ? path : type.kind === "arrow" ? join(["fun x -> ", trusted, " x"]) : trusted;
  // When OCaml refuses it, the line that OCaml shows leads back to the source.
  const origin = join([" (* the external at ", { kind: "position", at }, " *)"]);
  const text = layout(join(["let ", { kind: "global", global }, " : ", printQuantified(type), " = ", value, origin]));
  return { code: { text, pure: null }, uses: [], defines: [{ global, summary: null }] };
}
