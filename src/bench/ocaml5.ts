// The peer on OCaml: version 5's native handlers. It is seldom the compiler that dune uses, so it is called directly.
import { join } from "node:path";
import { execa } from "execa";
import { UsageError } from "../driver/errors.ts";
import { type BuildContext, type Peer, versionOf, writeAll } from "./build-context.ts";
import type { Runner } from "./measure.ts";
import { foreignUnit, harnessFiles, LAYOUTS, MAIN, padding } from "./ocaml-harness.ts";
import type { Job } from "./plan.ts";
import { processRunner } from "./runner.ts";

export async function findOcaml5({ peer, note }: BuildContext): Promise<Peer | null> {
  const command = peer ?? "ocamlopt";
  const version = await versionOf(command, "-version");
  if (version !== null && Number.parseInt(version, 10) >= 5) return { command, name: `OCaml ${version} handlers` };
  if (peer !== null) throw new UsageError(`--peer ${peer} is not the ocamlopt of OCaml 5 or later.`);
  note("No peer was measured, since ocamlopt is older than OCaml 5. Name a newer one with --peer PATH/ocamlopt.");
  return null;
}

export async function buildOcaml5(
  { command, name }: Peer,
  jobs: readonly Job[],
  context: BuildContext,
): Promise<ReadonlyMap<string, Runner>> {
  const folder = join(context.folder, "ocaml5");
  // A Bechamel that was built by another compiler cannot be linked.
  const files = harnessFiles(jobs.map(foreignUnit), "sampler");
  const mains = LAYOUTS.map((layout) => ({ path: `main${layout}.ml`, text: padding(layout) + MAIN }));
  writeAll(folder, [...files, ...mains]);
  context.progress(`compiling ${name}`);
  const objects = files.map(({ path }) => path.replace(/\.ml$/, ".cmx"));
  const steps = [
    ["-c", ...files.map(({ path }) => path)],
    ...LAYOUTS.map((layout) => [...objects, `main${layout}.ml`, "-o", `layout${layout}.exe`]),
  ];
  for (const step of steps) {
    // `-g` is all that dune's release profile passes.
    const { failed, all } = await execa(command, ["-g", ...step], { cwd: folder, reject: false, all: true });
    if (!failed) continue;
    context.note(`No peer was measured, since ${command} failed: ${all.trim().split("\n").at(-1)}`);
    return new Map();
  }
  context.note("The peer is timed by the built-in sampler, over direct code that its own compiler built.");
  const programs = LAYOUTS.map((layout) => join(folder, `layout${layout}.exe`));
  return new Map(
    jobs.map(({ id }) => [
      id,
      processRunner(
        programs.map((path) => [path, id]),
        join(folder, "result"),
      ),
    ]),
  );
}
