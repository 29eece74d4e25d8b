// The peer on JavaScript: Effekt, when it is installed.
import { basename, dirname, join } from "node:path";
import { execa } from "execa";
import { UsageError } from "../driver/errors.ts";
import { nth } from "../invariant.ts";
import { type BuildContext, type Peer, versionOf, writeAll } from "./build-context.ts";
import type { Job } from "./plan.ts";

export async function findEffekt({ peer, note }: BuildContext): Promise<Peer | null> {
  const command = peer ?? "effekt";
  const name = await versionOf(command, "--version");
  if (name?.startsWith("Effekt")) return { command, name };
  const advice = "Install Java, then `npm install -g @effekt-lang/effekt`";
  if (peer !== null) throw new UsageError(`--peer ${peer} does not run Effekt. ${advice}.`);
  note(`No peer was measured, since Effekt is not installed. ${advice}.`);
  return null;
}

function moduleOf({ variant }: Job): string {
  return basename(variant.file, ".effekt");
}

/** Effekt exports only `main`, which here hands each program to JavaScript. One module costs one start of Java. */
function mainModule(jobs: readonly Job[]): string {
  const modules = jobs.map(moduleOf);
  return `module peers

${modules.map((name) => `import ${name}`).join("\n")}

extern def publish(name: String, run: Int => Int at {}) at io: Unit =
  js "(globalThis.effektPrograms[\${name}] = (n) => $effekt.runToplevel((ks, k) => (\${run})(n, ks, k)))"

def main() = {
${modules.map((name) => `  publish("${name}", box { (n: Int) => ${name}::run(n) })`).join("\n")}
}
`;
}

function loader(job: Job): string {
  return `import peers from "./out/peers.js";

globalThis.effektPrograms = {};
peers.main();
export const run = globalThis.effektPrograms.${moduleOf(job)};
`;
}

/** Gives each job's ES module, or none if this version of Effekt rejects the programs. */
export async function buildEffekt(
  { command, name }: Peer,
  jobs: readonly Job[],
  context: BuildContext,
): Promise<ReadonlyMap<string, string>> {
  const folder = join(context.folder, "effekt");
  writeAll(folder, [
    { path: "package.json", text: '{ "type": "commonjs" }' },
    { path: "peers.effekt", text: mainModule(jobs) },
    ...jobs.map((job) => ({ path: `${job.id}.mjs`, text: loader(job) })),
  ]);
  context.progress(`compiling with ${name}`);
  const sources = dirname(nth(jobs, 0).variant.file);
  const args = ["--backend", "js", "--compile", "--includes", sources, "--out", "out", "peers.effekt"];
  const { failed, all } = await execa(command, args, { cwd: folder, reject: false, stdin: "ignore", all: true });
  if (!failed) return new Map(jobs.map(({ id }) => [id, join(folder, `${id}.mjs`)]));
  context.note(`No peer was measured: ${name} rejected programs written for 0.76: ${all.trim().split("\n")[0]}`);
  return new Map();
}
