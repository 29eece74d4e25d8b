// Has dune build every variant into one harness, in release mode.
import { basename, join } from "node:path";
import { execa } from "execa";
import { isPure } from "../core/dirt.ts";
import { emitOcamlModules } from "../driver/emit-ocaml.ts";
import { UsageError } from "../driver/errors.ts";
import type { OutputFile } from "../driver/link.ts";
import type { Program } from "../driver/program.ts";
import { bundle, runtimeProject } from "../emit/ocaml/index.ts";
import { builtPath, duneBuild } from "../host/dune.ts";
import { present } from "../invariant.ts";
import { type BuildContext, type Built, versionOf, writeAll } from "./build-context.ts";
import { arrowOf, createChecker, succeeded } from "./compile.ts";
import type { Runner } from "./measure.ts";
import { foreignUnit, harnessFiles, LAYOUTS, MAIN, moduleName, padding, type Unit } from "./ocaml-harness.ts";
import { buildOcaml5, findOcaml5 } from "./ocaml5.ts";
import type { EffVariant, Job } from "./plan.ts";
import { processRunner } from "./runner.ts";

const INSTALL_BECHAMEL = "Install it with `opam install bechamel`.";

/** Its version, or null if dune cannot find it. */
export async function findBechamel(duneRoot: string): Promise<string | null> {
  const { stdout } = await execa("dune", ["installed-libraries", "--root", "."], { cwd: duneRoot, reject: false });
  return /^bechamel +\(version: (.*)\)/m.exec(stdout ?? "")?.[1] ?? null;
}

async function chooseBechamel(root: string, { engine, note }: BuildContext): Promise<string | null> {
  if (engine === "sampler") return null;
  const version = await findBechamel(root);
  if (version !== null) return version;
  if (engine === "bechamel") throw new UsageError(`dune cannot find Bechamel. ${INSTALL_BECHAMEL}`);
  note(`dune cannot find Bechamel, so the built-in sampler took its place. ${INSTALL_BECHAMEL}`);
  return null;
}

function effUnit(id: string, variant: EffVariant, program: Program): Unit {
  const { modules } = succeeded(emitOcamlModules(program));
  const path = `${moduleName(id)}.${present(modules.at(-1), "entry module").name}`;
  const call = (name: string): string =>
    isPure(arrowOf(program, name).dirt) ? `${path}.${name} n` : `Eff.run (${path}.${name} n)`;
  const answer = variant.call === null ? `string_of_int (${call("run")})` : call("answer");
  return { id, text: bundle(modules), run: call("run"), answer };
}

/** A library of one module that is linked though nothing mentions it. */
function linkedLibrary(name: string, text: string, libraries: string): readonly OutputFile[] {
  const dune = `(library (name ${name}) (modes native) (library_flags -linkall) (libraries ${libraries}))\n`;
  return [
    { path: `${name}/dune`, text: dune },
    { path: `${name}/${name}.ml`, text },
  ];
}

function layoutFiles(layout: number): readonly OutputFile[] {
  return [
    ...linkedLibrary(`padding${layout}`, padding(layout), "harness"),
    { path: `layout${layout}/dune`, text: `(executable (name main) (libraries harness padding${layout}))\n` },
    { path: `layout${layout}/main.ml`, text: MAIN },
  ];
}

export async function buildOcaml(jobs: readonly Job[], context: BuildContext): Promise<Built> {
  const root = join(context.folder, "dune");
  writeAll(root, runtimeProject());
  // Building the runtime first names a missing tool before anything slow is done.
  context.progress("building the runtime");
  await duneBuild(root, { profile: "release" });
  const bechamel = await chooseBechamel(root, context);
  const peerJobs = jobs.filter(({ variant }) => variant.kind === "peer");
  const peer = peerJobs.length === 0 ? null : await findOcaml5(context);

  const check = createChecker(context.folder);
  const units = jobs.flatMap(({ id, variant }) => {
    if (variant.kind !== "eff") return variant.kind === "direct" ? [foreignUnit({ id, variant })] : [];
    context.progress(`compiling ${basename(variant.file)} (${variant.role})`);
    return [effUnit(id, variant, check(variant))];
  });
  const libraries = bechamel === null ? "eff_runtime start" : "eff_runtime start bechamel";
  // The stack must be deep before any variant's top level runs.
  writeAll(root, linkedLibrary("start", "let () = Eff_main.start ()\n", "eff_main"));
  writeAll(root, LAYOUTS.flatMap(layoutFiles));
  writeAll(join(root, "harness"), [
    ...harnessFiles(units, bechamel === null ? "sampler" : "bechamel"),
    { path: "dune", text: `(library (name harness) (wrapped false) (modes native) (libraries ${libraries}))\n` },
  ]);
  context.progress("building the harness");
  const targets = LAYOUTS.map((layout) => `layout${layout}/main.exe`);
  await duneBuild(root, { profile: "release", targets });

  const runnerOf = (id: string): Runner =>
    processRunner(
      targets.map((target) => [builtPath(root, target), id]),
      join(context.folder, "result"),
    );
  const peers = peer ? await buildOcaml5(peer, peerJobs, context) : new Map<string, Runner>();
  const flambda = (await versionOf("ocamlopt", "-config-var", "flambda")) === "true" ? " with flambda" : "";
  return {
    runners: new Map([...units.map(({ id }): [string, Runner] => [id, runnerOf(id)]), ...peers]),
    engine:
      bechamel === null
        ? "the built-in sampler (processor time, least squares)"
        : `Bechamel ${bechamel} (monotonic clock, least squares)`,
    peer: peer && peers.size > 0 ? peer.name : null,
    versions: [
      `OCaml ${await versionOf("ocamlopt", "-version")}${flambda}`,
      `dune ${await versionOf("dune", "--version")}`,
    ],
  };
}
