// The function that takes one level of a declared type across the border. `runtime-js/declared.ts` calls it with the
// shapes of the type's members. Since each call in it sees one shape, the engine inlines their checks.
import type { Signature } from "../../ir/declaration.ts";
import type { Name } from "../../ir/name.ts";
import { flatCode, flatTuple, type Layouts, objectCode } from "./layout.ts";
import { propertyAccess, propertyKey } from "./names.ts";
import { membersOf } from "./shapes.ts";
import { call, type Js, join, js, quote, runtime } from "./tree.ts";

function crossed(index: number, key: string): Js {
  const shape = `s[${index}]`;
  const field = `v${propertyAccess(key)}`;
  return js`${shape}.cross(${field} ?? ${call(runtime("absent"), [shape, field, quote(key), "c"])}, c)`;
}

/** Gives undefined for a tag that is not the type's. */
export function converterCode(type: Name, signature: Signature, layouts: Layouts): Js {
  const members = membersOf(type, signature);
  if (signature.type(type).body.kind === "record") {
    const fields = members.map(([text], index) => [propertyKey(text), ": ", crossed(index, text)]);
    return js`(v, s, c) => (${objectCode(join(fields))})`;
  }
  const cases = members.map(([text, argument], index): Js => {
    const tag = quote(text);
    const flat = layouts.flat(type, index);
    if (!flat)
      return js`case ${tag}: return { tag: ${tag}${argument ? [", value: ", crossed(index, "value")] : ""} }; `;
    const items = Array.from({ length: flat.count }, (_, item) => `v[${item}]`);
    const outward = js`{ tag: ${tag}, value: s[${`${index}`}].cross(${flatTuple("v", flat)}, c) }`;
    return js`case ${tag}: return c.inward ? (v = ${crossed(index, "value")}, ${flatCode(text, flat, items)}) : ${outward}; `;
  });
  return js`(v, s, c) => { switch (v.tag) { ${cases}} }`;
}
