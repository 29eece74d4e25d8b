// Node 20 does not read TypeScript, so test code that runs outside vitest is bundled first.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";
import { embedBundle, embedRaw } from "./embed.mjs";
import { root } from "./sources.mjs";

/** Gives `use` the URL of a bundle of `entry`, for as long as it runs. It lies where it can find the dependencies. */
export async function withBundle(entry, plugins, use) {
  const parent = join(root, "node_modules", ".cache");
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, "eff-bundle-"));
  try {
    const file = join(folder, "bundle.mjs");
    await build({
      cwd: root,
      input: entry,
      platform: "node",
      logLevel: "silent",
      external: /^(?![a-z]:[\\/])[@a-z]/i,
      plugins: [...plugins, embedRaw, embedBundle],
      output: { file, format: "esm", codeSplitting: false },
    });
    return await use(pathToFileURL(file).href);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
