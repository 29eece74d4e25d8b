// The built-in operations with their defaults, and the constructs that report to the user.
import { clause, install, never } from "./handlers.ts";
import { fail, type Scope } from "./machine.ts";
import { operation, showCall } from "./operations.ts";
import { empty, float, int, type Shape, string, tupleOf, unit } from "./shapes.ts";
import { show, showScalar, showText } from "./show.ts";
import { sleep } from "./timers.ts";
import { append, print, random, readLine, report } from "./world.ts";

export const Print = /* @__PURE__ */ operation("Print", string, unit, showText, (text) => print(text as string));

export const Read = /* @__PURE__ */ operation(
  "Read",
  unit,
  string,
  showScalar,
  () => readLine() ?? fail("Read: end of input"),
);

export const Raise = /* @__PURE__ */ operation("Raise", string, empty, showText, (message) => fail(message as string));

export const RandomInt = /* @__PURE__ */ operation("RandomInt", int, int, showScalar, (bound) =>
  (bound as number) > 0 ? Math.floor(random() * (bound as number)) : fail("RandomInt: the bound must be positive"),
);

export const RandomFloat = /* @__PURE__ */ operation(
  "RandomFloat",
  float,
  float,
  show,
  (bound) => random() * (bound as number),
);

export const Sleep = /* @__PURE__ */ operation("Task.Sleep", int, unit, showScalar, sleep);

export const Write = /* @__PURE__ */ operation(
  "Write",
  /* @__PURE__ */ tupleOf([string, string]),
  unit,
  show,
  (pair) => {
    const [file, text] = pair as [string, string];
    return append(file, text) ? undefined : fail(`Write: cannot append to ${file}`);
  },
);

export function echo(line: string): undefined {
  print(`${line}\n`);
}

export function noCase(position: string): never {
  fail(`no case matches at ${position}`);
}

/** Installs the handler of a `check`. */
export function checking(shape: Shape, position: string): Scope {
  const say = (text: string): undefined => report(`${position}: check: ${text}`);
  return install(
    (performed) =>
      performed.name ? clause(performed, never, (argument: unknown) => say(showCall(performed, argument))) : null,
    (value) => say(show(shape, value)),
  );
}
