import { build } from "esbuild";
import eff from "unplugin-eff/esbuild";

await build({
  entryPoints: ["src/main.ts", "src/shopping.test.ts"],
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "node",
  sourcemap: true,
  plugins: [eff({ dts: true })],
}).catch(() => process.exit(1)); // esbuild has printed the errors.
