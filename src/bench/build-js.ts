// Builds each variant as an ES module, for tinybench to time in a process of its own.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { emitJs } from "../driver/emit-js.ts";
import { present } from "../invariant.ts";
import { type BuildContext, type Built, writeAll } from "./build-context.ts";
import { createChecker, succeeded } from "./compile.ts";
import { buildEffekt, findEffekt } from "./effekt.ts";
import measureScript from "./harness/measure.mjs?raw";
import type { Runner } from "./measure.ts";
import type { Job } from "./plan.ts";
import { processRunner } from "./runner.ts";

/** Direct code recurses 10,000 deep on the largest inputs. Compiled Eff gets no such help: it must fit the default. */
const DIRECT_STACK = "--stack-size=4000";

export async function buildJs(jobs: readonly Job[], context: BuildContext): Promise<Built> {
  const { folder } = context;
  const tinybench = createRequire(import.meta.url).resolve("tinybench");
  const { version } = JSON.parse(readFileSync(join(dirname(tinybench), "../package.json"), "utf8"));
  writeAll(folder, [{ path: "measure.mjs", text: measureScript }]);
  const runnerOf = (module: string, ...flags: readonly string[]): Runner => {
    const urls = [tinybench, module].map((path) => pathToFileURL(path).href);
    return processRunner([[process.execPath, ...flags, join(folder, "measure.mjs"), ...urls]], join(folder, "result"));
  };

  const peerJobs = jobs.filter(({ variant }) => variant.kind === "peer");
  const effekt = peerJobs.length === 0 ? null : await findEffekt(context);
  const runners = new Map<string, Runner>();
  const check = createChecker(folder);
  for (const { id, variant } of jobs) {
    if (variant.kind === "direct") runners.set(id, runnerOf(variant.file, DIRECT_STACK));
    if (variant.kind !== "eff") continue;
    context.progress(`compiling ${basename(variant.file)} (${variant.role})`);
    const program = check(variant);
    writeAll(join(folder, id), succeeded(emitJs(program)).files);
    const entry = basename(present(program.entries[0], "entry"), ".eff");
    runners.set(id, runnerOf(join(folder, id, `${entry}.mjs`)));
  }
  const peers = effekt ? await buildEffekt(effekt, peerJobs, context) : new Map<string, string>();
  for (const [id, module] of peers) runners.set(id, runnerOf(module));
  return {
    runners,
    engine: `tinybench ${version} (mean time per call, after a warm-up)`,
    peer: effekt && peers.size > 0 ? effekt.name : null,
    versions: [`Node ${process.versions.node}`, `V8 ${process.versions.v8}`],
  };
}
