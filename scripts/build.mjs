// Builds the package into dist/. Given another folder, builds the code there, without type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { transform } from "esbuild";
import { build } from "rolldown";
import { buildRuntime, RUNTIME } from "./build-runtime.mjs";
import { writeDeclarations } from "./declarations.mjs";
import { embedBundle, embedRaw } from "./embed.mjs";
import { buildId, root } from "./sources.mjs";

const HOSTS = ["esbuild", "vite", "rollup", "rolldown", "webpack", "rspack", "bun", "loader", "register"];
const LIBRARY = {
  index: "src/index.ts",
  ...Object.fromEntries(HOSTS.map((name) => [name, `plugin/${name}.ts`])),
};
const PROGRAMS = { "node-hooks": "plugin/bundlers/node.ts", effc: "src/cli/main.ts", seed: "src/host/seed.ts" };

/** Node loads a file sooner if it has no comments and is all ASCII. */
const plainText = {
  name: "plain-text",
  async generateBundle(_, bundle) {
    for (const chunk of Object.values(bundle)) chunk.code = (await transform(chunk.code)).code;
  },
};

const folder = process.argv[2];
const dist = folder ? resolve(folder) : join(root, "dist");
const id = buildId();

if (!folder) rmSync(dist, { recursive: true, force: true });
mkdirSync(dist, { recursive: true });

await build({
  cwd: root,
  experimental: { attachDebugInfo: "none" },
  input: { ...LIBRARY, ...PROGRAMS },
  platform: "node",
  external: /^(?![a-z]:[\\/])[@a-z]/i,
  plugins: [embedRaw, embedBundle, plainText],
  transform: { define: { __EFF_BUILD__: JSON.stringify(id) } },
  // The compiler finds the library's cache beside its own chunk, so chunks stay in this folder.
  output: { dir: dist, format: "esm" },
});
chmodSync(join(dist, "effc.js"), 0o755);

await buildRuntime(join(dist, "runtime"));

// An editor opens these to show a definition in the library.
cpSync(join(root, "src/stdlib"), join(dist, "library"), { recursive: true, filter: (path) => !path.endsWith(".ts") });

// Compiles the standard library once, here, instead of at every start-up.
execFileSync(process.execPath, [join(dist, "seed.js")], { stdio: "inherit" });
rmSync(join(dist, "seed.js"), { force: true });

if (!folder) writeDeclarations([...Object.values(LIBRARY), ...Object.values(RUNTIME)], join(dist, "types"));
writeFileSync(join(dist, "build-id"), id);
