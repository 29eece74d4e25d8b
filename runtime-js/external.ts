// Values of the host that Eff code has declared with `external`.
import { accept, arrow, type Plain } from "./functions.ts";
import { locate, refusePromise } from "./host-values.ts";
import type { Shape } from "./shapes.ts";

/** The shape of what the host gives, which under `provideAsync` has been awaited by now. */
function given(shape: Shape): Shape {
  return { kind: "unknown", cross: (value, { where }) => accept(shape, refusePromise(value, where), where) };
}

/** It is looked up at each call, so it may be absent where it is not called, and tests may replace it. */
export function externalFunction(
  name: string,
  written: string,
  root: () => unknown,
  path: readonly string[],
  groups: Parameters<typeof arrow>[0],
  result: Shape,
): unknown {
  const callee: Plain = (...args) => {
    const { value, holder } = locate(name, written, root(), path, true);
    return Reflect.apply(value as Plain, holder, args);
  };
  return arrow(groups, given(result)).cross(callee, { inward: true, where: `the external ${name}` });
}

export function externalValue(
  name: string,
  written: string,
  root: () => unknown,
  path: readonly string[],
  shape: Shape,
): unknown {
  return given(shape).cross(locate(name, written, root(), path, false).value, { where: `the external ${name}` });
}

/** An external type. Its values cross as they are, and print as `text`. */
export const foreign: Shape & { readonly text: string } = { kind: "unknown", text: "<abstr>", cross: (value) => value };
