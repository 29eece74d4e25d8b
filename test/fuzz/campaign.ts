// Generates programs, has them judged, and shrinks those that fail.
import fc from "fast-check";
import { nth } from "../../src/invariant.ts";
import { type Settings, SIMPLIFY_LEVELS, type Target } from "../../src/options.ts";
import { programs } from "./generate/arbitrary.ts";
import { type Program, sourcesOf } from "./generate/program.ts";
import { type Failure, isFailure, judge, type Trial } from "./judge.ts";

/** The ten settings. The first is the default. */
export const SETTINGS: readonly Partial<Settings>[] = [true, false].flatMap((optimize) =>
  SIMPLIFY_LEVELS.toReversed().map((simplify) => ({ simplify, optimize })),
);

/** Half of it is the default. */
const ROTATION = SETTINGS.slice(1).flatMap((settings) => [nth(SETTINGS, 0), settings]);

export interface Batch {
  readonly target: Target;
  readonly seed: number;
  readonly count: number;
  /** Runs each program under all ten settings, instead of under the next in the rotation. */
  readonly everySetting?: boolean;
  readonly size?: number;
}

export interface Finding extends Failure, Trial {
  readonly target: Target;
  readonly program: Program;
}

export interface Report {
  /** How many runs ended in each way. */
  readonly endings: Record<string, number>;
  /** How many programs had each feature. */
  readonly features: Record<string, number>;
  readonly findings: Finding[];
}

export function add(counts: Record<string, number>, key: string, amount = 1): void {
  counts[key] = (counts[key] ?? 0) + amount;
}

export async function runBatch({ target, seed, count, everySetting, size }: Batch, folder: string): Promise<Report> {
  const report: Report = { endings: {}, features: {}, findings: [] };
  const trials = fc.sample(programs(size), { seed, numRuns: count }).flatMap((program, index) => {
    for (const feature of program.features) add(report.features, feature);
    const chosen = everySetting ? SETTINGS : [nth(ROTATION, (Math.abs(seed) + index) % ROTATION.length)];
    return chosen.map((settings) => ({ program, settings, sources: sourcesOf(program) }));
  });
  for (const [index, verdict] of (await judge(trials, target, folder)).entries()) {
    add(report.endings, verdict.kind === "agreed" && verdict.stopped ? "agreed on an error" : verdict.kind);
    if (isFailure(verdict)) report.findings.push({ ...verdict, ...nth(trials, index), target });
  }
  return report;
}

/** Failures with one signature are likely to have one cause. Every wrong answer on a target has the same. */
export function signatureOf({ kind, detail }: Failure): string {
  if (kind === "different") return kind;
  const line = /^\w*Error.*|(?<=\]: ).*/m.exec(detail)?.[0] ?? detail.split("\n")[0] ?? "";
  return `${kind}: ${line.replace(/\S*\d\S*/g, "N").slice(0, 70)}`;
}

/** Gives the smallest program found, within the time, that fails in the same way. */
export async function shrink(finding: Finding, folder: string, milliseconds: number): Promise<Finding> {
  const { settings, target } = finding;
  const deadline = Date.now() + milliseconds;
  let smallest = finding;
  const passes = async (program: Program): Promise<boolean> => {
    if (Date.now() > deadline) return true;
    const sources = sourcesOf(program);
    const verdict = nth(await judge([{ sources, settings }], target, folder), 0);
    if (!isFailure(verdict) || signatureOf(verdict) !== signatureOf(finding)) return true;
    smallest = { ...verdict, sources, settings, target, program };
    return false;
  };
  await fc.check(fc.asyncProperty(programs(), passes), { examples: [[finding.program]], numRuns: 1 });
  return smallest;
}

export function describeFinding({ kind, detail, expected, sources, settings, target }: Finding): string {
  const flags = `--target ${target} --simplify ${settings.simplify}${settings.optimize ? "" : " --no-optimize"}`;
  const files = Object.entries(sources).map(([path, text]) => `(* ${path} *)\n${text}`);
  const oracle =
    expected && kind === "different"
      ? `The interpreter: exit ${expected.status} after\n${expected.stdout}${expected.stderr}\n`
      : "";
  return `${kind} with ${flags}\n${files.join("")}\n${oracle}The target: ${detail}\n`;
}
