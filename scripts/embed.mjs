// Imports that embed text, so that the compiler itself reads no file. The build and the tests share them.
import { readFile } from "node:fs/promises";
import { rolldown } from "rolldown";
import { shortNames } from "./short-names.mjs";

/** The JavaScript runtime serves browsers too, so it is bundled for no platform in particular. */
async function bundleText(entry) {
  const bundle = await rolldown({
    input: entry,
    platform: "neutral",
    external: /^node:/,
    plugins: [shortNames],
    experimental: { attachDebugInfo: "none" },
  });
  const { output } = await bundle.generate({ format: "esm", codeSplitting: false });
  await bundle.close();
  return output[0].code;
}

function embed(query, textOf) {
  const id = new RegExp(`\\?${query}$`);
  return {
    name: `embed-${query}`,
    enforce: "pre",
    resolveId: {
      filter: { id },
      async handler(source, importer) {
        const resolved = await this.resolve(source.replace(id, ""), importer);
        return resolved && `${resolved.id}?${query}`;
      },
    },
    load: {
      filter: { id },
      handler: async (path) => ({
        code: `export default ${JSON.stringify(await textOf(path.replace(id, "")))};`,
        moduleType: "js",
      }),
    },
  };
}

/** `import text from "./file?raw"` gives the file's text, as it does in Vite. */
export const embedRaw = embed("raw", (path) => readFile(path, "utf8"));

/** `import text from "./entry.ts?bundle"` gives the entry and all that it imports, as one ES module. */
export const embedBundle = embed("bundle", bundleText);
