// The interpreter calls an external's `js`.

import { locate, refusePromise } from "../../runtime-js/host-values.ts";
import type { External, JsPath } from "../ir/external.ts";
import type { Name } from "../ir/name.ts";
import { accept, adopted, type Border, checked } from "./border.ts";
import type { Globals } from "./evaluate.ts";
import { runCall } from "./machine.ts";
import type { Datum } from "./values.ts";
import type { World } from "./world.ts";

export function evaluateExternal(
  { key, text }: Name,
  { type }: External,
  js: JsPath,
  world: World,
  globals: Globals,
): Datum {
  const apply = (callee: Datum, argument: Datum): Datum => runCall(callee, argument, globals, world);
  const border: Border = { signature: world.environment, apply };
  const [root, path] = js.module === null ? [globalThis, js.path] : [world.host.externals?.get(key), js.path.slice(1)];
  const where = `the external ${text}`;
  if (type.kind !== "arrow")
    return checked(() =>
      accept(refusePromise(locate(text, js.written, root, path, false).value, where), type, where, border),
    );
  function callee(...args: unknown[]): unknown {
    const { value, holder } = locate(text, js.written, root, path, true);
    return Reflect.apply(value as () => unknown, holder, args);
  }
  return adopted(callee, type, where, border);
}
