// Builds the JavaScript runtime as the package has it.
import { build } from "rolldown";
import { shortNames } from "./short-names.mjs";
import { root } from "./sources.mjs";

export const RUNTIME = { index: "runtime-js/index.ts", internal: "runtime-js/internal.ts" };

/** The two entries share their chunks, so a program that imports both has one runtime. */
export async function buildRuntime(dir) {
  await build({
    cwd: root,
    experimental: { attachDebugInfo: "none" },
    input: RUNTIME,
    platform: "neutral",
    external: /^node:/,
    plugins: [shortNames],
    output: { dir, format: "esm", minifyInternalExports: false },
  });
}
