// Times the real command in processes of its own, start-up and output included.
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { UsageError } from "../driver/errors.ts";
import { median } from "./statistics.ts";

export interface Cost {
  readonly ms: number;
  /** The peak resident size. */
  readonly megabytes: number;
}

const EFFC = join(import.meta.dirname, "effc.js");
const BUILD = [EFFC, "build", "main.eff", "--out", "out", "--cache-dir", "cache"];
/** Long enough for the session to be watching again, as it is between a person's saves. */
const PAUSE_MS = 300;

/** A new folder under `scratch` that holds the program and no cache. */
function folderWith(scratch: string, source: string): string {
  const folder = mkdtempSync(join(scratch, "run-"));
  writeFileSync(join(folder, "main.eff"), source);
  writeFileSync(join(folder, "peak.cjs"), 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));');
  writeFileSync(join(folder, "empty.cjs"), "");
  return folder;
}

async function timeNode(cwd: string, args: readonly string[]): Promise<Cost> {
  const result = await execa(process.execPath, ["--require", "./peak.cjs", ...args], { cwd, reject: false });
  if (result.failed) throw new UsageError(`A measured build failed:\n${result.stderr}`);
  return { ms: result.durationMs, megabytes: Number(result.stdout) / 1024 };
}

async function medianCost(rounds: number, measure: () => Promise<Cost>): Promise<Cost> {
  const costs: Cost[] = [];
  for (let round = 0; round < rounds; round++) costs.push(await measure());
  return { ms: median(costs.map(({ ms }) => ms)), megabytes: median(costs.map(({ megabytes }) => megabytes)) };
}

export function bareStart(scratch: string, rounds: number): Promise<Cost> {
  return medianCost(rounds, () => timeNode(folderWith(scratch, ""), ["empty.cjs"]));
}

export function coldBuild(scratch: string, source: string, target: string, rounds: number): Promise<Cost> {
  return medianCost(rounds, () => timeNode(folderWith(scratch, source), [...BUILD, "--target", target]));
}

/** A new process that finds everything in the cache folder. */
export async function warmBuild(scratch: string, source: string, target: string, rounds: number): Promise<Cost> {
  const folder = folderWith(scratch, source);
  await timeNode(folder, [...BUILD, "--target", target]);
  return medianCost(rounds, () => timeNode(folder, [...BUILD, "--target", target]));
}

/** A cold `effc check` of several files, and a keystroke in one of them under the language server. */
export async function editorCosts(
  scratch: string,
  files: Readonly<Record<string, string>>,
  edited: string,
  rounds: number,
): Promise<{ readonly check: number; readonly keystroke: number }> {
  const cwd = folderWith(scratch, "");
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const check = await medianCost(rounds, () => timeNode(cwd, [EFFC, "check", "main.eff", "--no-cache"]));
  const { keystroke } = await import("./keystroke.ts");
  return { check: check.ms, keystroke: await keystroke(EFFC, cwd, edited, files[edited] ?? "") };
}

/** The median time from saving each later version to the watcher's word that its output is written. */
export async function watchedEdit(scratch: string, versions: readonly string[], target: string): Promise<number> {
  const [first = "", ...edits] = versions;
  const cwd = folderWith(scratch, first);
  const watcher = execa(process.execPath, [...BUILD, "--target", target, "--watch"], { cwd, reject: false });
  const lines = watcher.iterable({ from: "stderr" });
  async function built(): Promise<void> {
    const line = await lines.next();
    if (line.done || !line.value.startsWith("Built")) throw new UsageError(`A watched build failed: ${line.value}`);
  }
  try {
    await built();
    const times: number[] = [];
    for (const source of edits) {
      await sleep(PAUSE_MS);
      writeFileSync(join(cwd, "main.eff"), source);
      const start = performance.now();
      await built();
      times.push(performance.now() - start);
    }
    return median(times);
  } finally {
    watcher.kill();
    await watcher;
  }
}
