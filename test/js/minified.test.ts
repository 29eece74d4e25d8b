// Terser inlines whatever is used once, so each part of the runtime is tried in a bundle of its own.
import { join } from "node:path";
import { buildSync } from "esbuild";
import { minify_sync } from "terser";
import { expect, test } from "vitest";
import { emitJs } from "../../src/driver/emit-js.ts";
import { checkProgram } from "../support/programs.ts";
import { folderWith } from "./support.ts";

const RUNTIME = join(import.meta.dirname, "../../runtime-js");

const source = `effect Ask : int
  effect Yield : int -> unit
  let twice f x = f (f x)
  let adder n = (n, fun m -> n + m)
  let ask n = n + perform Ask
  let count n = perform (Yield n); perform (Yield (n + 1))
  let both f = handle [f 1] with effect Ask k -> k 1 @ k 2`;
const folder = folderWith(emitJs(checkProgram(source), { packageRuntime: true }).files);

const AT_ONCE = "AbortSignal.abort('stopped')";

test.each([
  ["twice((n) => n + 1, 0)", 2],
  ["adder(1)[1](2)", 3],
  ["both(ask)", [2, 3]],
  ["provide(ask, { Ask: () => 2 })(1)", 3],
  ["provideAsync(ask, { Ask: async () => +!currentSignal().aborted })(1)", 2],
  [`provideAsync(ask, { Ask: () => 2 }, { signal: ${AT_ONCE} })(1).catch(String)`, "stopped"],
  ["handle(ask, { Ask: (_, resume) => resume(1) * resume(2) })(1)", 6],
  ["[...iterate(count, 'Yield')(1)]", [1, 2]],
  ["iterateAsync(count, 'Yield')(1).next()", { done: false, value: 1 }],
])("%s", async (expression, expected) => {
  const contents = `import * as runtime from "unplugin-eff/runtime"; import * as eff from "./main.mjs";
    give(${expression
      .replace(/\b(provide\w*|handle|iterate\w*|currentSignal)\(/g, "runtime.$&")
      .replace(/\b(twice|adder|ask|count|both|closing|together|tried)\b/g, "eff.$&")});`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: folder },
    alias: {
      "unplugin-eff/runtime/internal": join(RUNTIME, "internal.ts"),
      "unplugin-eff/runtime": join(RUNTIME, "index.ts"),
    },
    bundle: true,
    write: false,
  });
  // As webpack calls it.
  const { code } = minify_sync(outputFiles[0]?.text ?? "", { compress: { passes: 2 } });
  expect(await new Promise((give) => new Function("give", code ?? "")(give))).toEqual(expected);
});
