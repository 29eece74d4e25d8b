// One run, from cases to a report.
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { availableParallelism, cpus, machine, tmpdir, totalmem, type } from "node:os";
import { join } from "node:path";
import { version } from "../../package.json";
import type { Target } from "../options.ts";
import { buildJsApps, buildOcamlApps } from "./apps.ts";
import type { Engine } from "./build-context.ts";
import { buildJs } from "./build-js.ts";
import { buildOcaml } from "./build-ocaml.ts";
import type { Size } from "./catalogue.ts";
import { checkAnswers, timeContests } from "./measure.ts";
import { type Case, jobsOf, paceOf } from "./plan.ts";
import { REPORT_FORMAT, type Report, type Suite } from "./report.ts";

interface RunOptions {
  readonly suite: Suite;
  readonly target: Target;
  readonly size: Size;
  readonly filter: string | null;
  /** Null leaves it to the size. */
  readonly rounds: number | null;
  readonly engine: Engine;
  readonly peer: string | null;
  progress(text: string): void;
}

function hardware(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  return `${cpus()[0]?.model.trim() ?? "unknown processor"}, ${availableParallelism()} cores, ${memory}, ${type()} ${machine()}`;
}

/** After an interruption a child may still be adding files, which fails one attempt. */
function removeFolder(folder: string): void {
  for (let attempt = 0; attempt < 10 && existsSync(folder); attempt++) {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // At worst the folder stays among the system's temporary files.
    }
  }
}

async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "effc-bench-")));
  const remove = (): void => removeFolder(folder);
  const interrupt = (signal: NodeJS.Signals): void => process.exit(signal === "SIGINT" ? 130 : 143);
  process.once("exit", remove).once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    return await work(folder);
  } finally {
    process.off("exit", remove).off("SIGINT", interrupt).off("SIGTERM", interrupt);
    remove();
  }
}

export function runBenchmarks(cases: readonly Case[], options: RunOptions): Promise<Report> {
  const { suite, target, size, filter, progress } = options;
  const notes = new Set<string>();
  const note = (text: string): void => void notes.add(text);
  return inTemporaryFolder(async (folder) => {
    const builders = suite === "apps" ? { js: buildJsApps, ocaml: buildOcamlApps } : { js: buildJs, ocaml: buildOcaml };
    const build = builders[target];
    const { runners, engine, peer, versions } = await build(jobsOf(cases), { ...options, folder, note });
    const contests = await checkAnswers(cases, { runners, progress, note });
    const usual = paceOf(suite, target, size);
    const pace = { ...usual, rounds: options.rounds ?? usual.rounds };
    const results = await timeContests(contests, pace, progress);
    return {
      format: REPORT_FORMAT,
      suite,
      target,
      size,
      filter,
      rounds: pace.rounds,
      date: new Date().toISOString().slice(0, 10),
      engine,
      peer,
      versions: [`effc ${version}`, ...versions],
      hardware: hardware(),
      notes: [...notes],
      results,
    };
  });
}
