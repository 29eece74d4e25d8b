// `effc bench --suite apps`: whole programs, each run once in a process of its own and timed by the processor.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { execa } from "execa";
import { emitJs } from "../driver/emit-js.ts";
import { emitOcamlModules } from "../driver/emit-ocaml.ts";
import { bundle, runtimeProject } from "../emit/ocaml/index.ts";
import { builtPath, duneBuild } from "../host/dune.ts";
import type { Target } from "../options.ts";
import { type BuildContext, type Built, versionOf, writeAll } from "./build-context.ts";
import { benchmarkFolder } from "./catalogue.ts";
import { createChecker, succeeded } from "./compile.ts";
import { BenchmarkFailure, type Runner } from "./measure.ts";
import { type Case, type EffVariant, filtered, type Job } from "./plan.ts";

/** An app has direct twins, NAME.ml and NAME.mjs. A cliff has NAME_plain.eff, which lacks one harmless change. */
export function appCases(target: Target, filter: string | null): Case[] {
  const all = (["apps", "cliffs"] as const).flatMap((group) =>
    readdirSync(join(benchmarkFolder(), group))
      .filter((file) => /(?<!_plain)\.eff$/.test(file))
      .sort()
      .map((file) => ({ name: basename(file, ".eff"), title: basename(file, ".eff").replaceAll("_", " "), group })),
  );
  return filtered(all, "apps", filter).map((app) => {
    const stem = join(benchmarkFolder(), app.group, app.name);
    const own: EffVariant = { kind: "eff", role: "simplified", file: `${stem}.eff`, settings: {}, call: null };
    const twin =
      app.group === "apps"
        ? ({ kind: "direct", role: "direct", file: `${stem}.${target === "js" ? "mjs" : "ml"}` } as const)
        : ({ ...own, role: "plain", file: `${stem}_plain.eff` } as const);
    return { subject: { ...app, style: null, input: 0, published: {} }, answer: null, variants: [own, twin] };
  });
}

/** The program prints its answer, and its seconds on standard error. */
function programRunner(command: string, args: readonly string[]): Runner {
  async function run(): Promise<{ readonly stdout: string; readonly stderr: string }> {
    const result = await execa(command, args, { reject: false, stdin: "ignore" });
    if (result.failed) throw new BenchmarkFailure(result.stderr.trim() || `exit status ${result.exitCode}`);
    return result;
  }
  return {
    answer: async () => (await run()).stdout,
    time: async () => ({ nanoseconds: Number((await run()).stderr) * 1e9, minorWords: null, r2: null }),
  };
}

const ENGINE = "processor time of the whole process, from the program's start";

/** Node's own start is no part of either program. */
const JS_CLOCK = `const start = process.cpuUsage();
process.on("exit", () => {
  const { user, system } = process.cpuUsage(start);
  console.error((user + system) / 1e6);
});
`;

export async function buildJsApps(jobs: readonly Job[], { folder, progress }: BuildContext): Promise<Built> {
  const check = createChecker(folder);
  writeAll(folder, [{ path: "clock.cjs", text: JS_CLOCK }]);
  const runners = jobs.map(({ id, variant }): [string, Runner] => {
    progress(`compiling ${basename(variant.file)}`);
    if (variant.kind === "eff") writeAll(join(folder, id), succeeded(emitJs(check(variant))).files);
    const file = variant.kind === "eff" ? join(folder, id, `${basename(variant.file, ".eff")}.mjs`) : variant.file;
    return [id, programRunner(process.execPath, ["--require", join(folder, "clock.cjs"), file])];
  });
  return { runners: new Map(runners), engine: ENGINE, peer: null, versions: [`Node ${process.versions.node}`] };
}

export async function buildOcamlApps(jobs: readonly Job[], { folder, progress }: BuildContext): Promise<Built> {
  const root = join(folder, "dune");
  const check = createChecker(folder);
  writeAll(root, runtimeProject());
  for (const { id, variant } of jobs) {
    progress(`compiling ${basename(variant.file)}`);
    const text =
      variant.kind === "eff"
        ? `let () = Eff_main.start ()\n${bundle(succeeded(emitOcamlModules(check(variant), { exports: false })).modules)}`
        : readFileSync(variant.file, "utf8");
    writeAll(join(root, id), [
      { path: "dune", text: "(executable (name main) (libraries eff_runtime eff_main))\n" },
      { path: "main.ml", text: `${text}\nlet () = prerr_float (Sys.time ())\n` },
    ]);
  }
  progress("building the programs");
  await duneBuild(root, { profile: "release", targets: jobs.map(({ id }) => `${id}/main.exe`) });
  return {
    runners: new Map(jobs.map(({ id }) => [id, programRunner(builtPath(root, `${id}/main.exe`), [])])),
    engine: ENGINE,
    peer: null,
    versions: [`OCaml ${await versionOf("ocamlopt", "-version")}`],
  };
}
