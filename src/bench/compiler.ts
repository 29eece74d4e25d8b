// `effc bench --suite compiler`: start-up, a large file, growth with size, and one edit under watch.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { UsageError } from "../driver/errors.ts";
import type { Target } from "../options.ts";
import { mixedProgram, mixedProject, SHAPES } from "./compiler-programs.ts";
import { bareStart, type Cost, coldBuild, editorCosts, warmBuild, watchedEdit } from "./compiler-timing.ts";

interface CompilerSuiteOptions {
  readonly quick?: boolean;
  readonly filter?: string | null;
  readonly target?: Target;
  progress?(text: string): void;
}

interface Figure {
  readonly value: number;
  readonly unit: "ms" | "MB" | "x";
  readonly of: string;
  /** A fixed limit, for tools that read `--json`. */
  readonly goal: number | null;
}

interface Measurement {
  readonly name: string;
  measure(): Promise<Figure[]>;
}

function figure(of: string, value: number, unit: Figure["unit"], goal: number | null = null): Figure {
  return { of, value, unit, goal };
}

function measurements(scratch: string, quick: boolean, target: Target): Measurement[] {
  const lines = quick ? 2000 : 10_000;
  const rounds = quick ? 1 : 3;
  const cold = (source: string, times = rounds): Promise<Cost> => coldBuild(scratch, source, target, times);

  async function startUp(): Promise<Figure[]> {
    const bare = await bareStart(scratch, 3 * rounds);
    const small = await cold(mixedProgram(25), 3 * rounds);
    return [
      figure("bare node", bare.ms, "ms"),
      figure("25 lines, cold", small.ms, "ms"),
      figure("over bare node", small.ms / bare.ms, "x", 5),
    ];
  }

  async function large(): Promise<Figure[]> {
    const build = await cold(mixedProgram(lines));
    const warm = await warmBuild(scratch, mixedProgram(lines), target, rounds);
    const versions = Array.from({ length: 3 * rounds + 3 }, (_, edit) => mixedProgram(lines, edit));
    const edit = await watchedEdit(scratch, versions, target);
    return [
      figure(`${lines} lines, cold`, build.ms, "ms", quick ? null : 3000),
      figure("peak memory", build.megabytes, "MB", quick ? null : 500),
      figure("from the cache folder", warm.ms, "ms"),
      figure("one edit under watch", edit, "ms", quick ? null : build.ms / 20),
    ];
  }

  async function editor(): Promise<Figure[]> {
    const split = await editorCosts(scratch, mixedProject(lines, 20), "part10.eff", rounds);
    const whole = await editorCosts(scratch, { "main.eff": mixedProgram(lines) }, "main.eff", rounds);
    return [
      figure("20 files, cold check", split.check, "ms"),
      figure("20 files, a keystroke", split.keystroke, "ms", quick ? null : split.check / 20),
      figure("one file, cold check", whole.check, "ms"),
      figure("one file, a keystroke", whole.keystroke, "ms", quick ? null : whole.check / 20),
    ];
  }

  async function growth(shape: (lines: number) => string): Promise<Figure[]> {
    const small = await cold(shape(lines / 10));
    const big = await cold(shape(lines));
    return [
      figure(`${lines / 10} lines`, small.ms, "ms"),
      figure(`${lines} lines`, big.ms, "ms"),
      figure("growth in time", big.ms / small.ms, "x", 12),
      figure("growth in memory", big.megabytes / small.megabytes, "x", 12),
    ];
  }

  return [
    { name: "a small file", measure: startUp },
    { name: "a large file", measure: large },
    { name: "the language server", measure: editor },
    ...Object.entries(SHAPES).map(([name, shape]) => ({ name, measure: () => growth(shape) })),
  ];
}

function showFigure({ of, value, unit }: Figure): string {
  const digits = unit === "x" ? 1 : 0;
  return `  ${of.padEnd(24)}${value.toFixed(digits).padStart(7)} ${unit}`;
}

export async function runCompilerSuite(options: CompilerSuiteOptions): Promise<{ text: string; json: unknown }> {
  const { quick = false, filter, target = "js", progress } = options;
  const scratch = mkdtempSync(join(tmpdir(), "effc-bench-"));
  const results: { readonly name: string; readonly figures: readonly Figure[] }[] = [];
  try {
    const all = measurements(scratch, quick, target);
    const chosen = all.filter(({ name }) => name.includes(filter ?? ""));
    if (chosen.length === 0) {
      throw new UsageError(`--filter ${filter} matches none of: ${all.map(({ name }) => name).join(", ")}.`);
    }
    for (const [index, { name, measure }] of chosen.entries()) {
      progress?.(`${index + 1}/${chosen.length} ${name}`);
      results.push({ name, figures: await measure() });
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  const machine = `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? process.arch}`;
  const sections = results.map(({ name, figures }) => [name, ...figures.map(showFigure)].join("\n"));
  const text = [`effc build --target ${target}, in whole processes. ${machine}.`, ...sections].join("\n\n");
  return { text, json: { suite: "compiler", target, quick, machine, results } };
}
