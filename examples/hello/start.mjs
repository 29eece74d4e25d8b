// What `npm start` runs: one esbuild build makes queens.eff into JavaScript and, where it can, into native code.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { build } from "esbuild";
import eff from "unplugin-eff/esbuild";

const folder = import.meta.dirname;
const hasOcaml = spawnSync("dune", ["--version"]).status === 0 && spawnSync("ocamlopt", ["-version"]).status === 0;

await build({
  absWorkingDir: folder,
  entryPoints: ["main.js"],
  outfile: "dist/main.mjs",
  bundle: true,
  format: "esm",
  // ocaml/main/ is ordinary OCaml. The plugin writes the rest of the dune project around it.
  plugins: [eff({ ocaml: { outDir: "ocaml", build: hasOcaml } })],
}).catch(() => process.exit(1)); // esbuild has printed the errors.

const output = (program, ...args) => execFileSync(program, args, { encoding: "utf8" }).trimEnd();

console.log(`JavaScript:   ${output(process.execPath, join(folder, "dist/main.mjs"))}`);
console.log(
  hasOcaml
    ? `Native OCaml: ${output(join(folder, "ocaml/_build/default/main/main.exe"))}`
    : "To run it natively too, install OCaml and dune: `sudo apt-get install ocaml-nox ocaml-dune` or `brew install ocaml dune`.",
);
