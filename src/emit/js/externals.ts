// An external is a function or value of the host's, behind the checks of its type.

import { present } from "../../invariant.ts";
import type { LoweredExternal } from "../../lower/externals.ts";
import type { PrintedDefinition } from "../backend.ts";
import { UNKNOWN } from "./flow.ts";
import { globalName } from "./names.ts";
import type { JsCode } from "./printer.ts";
import { render } from "./render.ts";
import { type AnyType, shapeCode, signatureCode } from "./shapes.ts";
import { call, type Js, js, pure, quote, runtime } from "./tree.ts";
import type { JsSummary } from "./unit.ts";

export function printExternal({ at, global, names, shape }: LoweredExternal): PrintedDefinition<JsCode, JsSummary> {
  const { name } = global;
  const { written, module, path } = present(names.js, "JavaScript of an external");
  const own = globalName(global, name.module);
  const [first = "", ...rest] = path;
  const root: Js =
    module === null
      ? "globalThis"
      : { kind: "reference", text: `${own}$host`, need: { kind: "host", name, specifier: module, exported: first } };
  const found = [
    quote(name.text),
    quote(written),
    js`() => ${root}`,
    `[${(module === null ? path : rest).map(quote).join(", ")}]`,
  ];
  const part = (type: AnyType): Js => shapeCode(type, name.module);
  const value =
    shape.kind === "arrow"
      ? call(runtime("externalFunction"), [...found, ...signatureCode(shape, part)], at)
      : call(runtime("externalValue"), [...found, part(shape)], at);
  const summary = { ...UNKNOWN, quiet: false, closed: false, parameters: [] };
  return { code: render([{ code: js`const ${own} = ${pure(value)};` }]), uses: [], defines: [{ global, summary }] };
}
