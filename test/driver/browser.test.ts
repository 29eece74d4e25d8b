import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";

test("the package's root bundles for a browser, and compiles without Node", async () => {
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, "../../dist/index.js")],
    bundle: true,
    platform: "browser",
    globalName: "eff",
    write: false,
  });
  const script = `${outputFiles[0].text}; eff.compile("let sorted xs = List.sort compare xs").schemes[0].type`;
  expect(runInNewContext(script, { TextEncoder, TextDecoder })).toBe("'a list -> 'a list");
});
