// The JavaScript that the externals of fixtures and generated programs name, whichever module they say it is in.
import type { HostImport } from "../../src/driver/externals.ts";

export function testExternals(imports: readonly HostImport[], print: (text: string) => void): Map<string, unknown> {
  const exports: Readonly<Record<string, unknown>> = {
    print,
    shout: (text: string) => text.toUpperCase(),
    same: (value: unknown) => value,
    reverse: (items: readonly unknown[]) => items.toReversed(),
    split: (pairs: readonly [unknown, unknown][]) => [pairs.map(([left]) => left), pairs.map(([, right]) => right)],
    map: (f: (item: unknown) => unknown, items: readonly unknown[]) => items.map((item) => f(item)),
    lookUp(key: number, pairs: readonly [number, unknown][]) {
      const found = pairs.find(([each]) => each === key);
      return found ? { tag: "Some", value: found[1] } : { tag: "None" };
    },
    newBuffer: () => ({ text: "" }),
    add(buffer: { text: string }, text: string) {
      buffer.text += text;
    },
    contents: (buffer: { text: string }) => buffer.text,
  };
  return new Map(imports.map(({ name, js }) => [name.key, exports[js.path[0] ?? ""]]));
}
