// `effc bench`
import { writeFileSync } from "node:fs";
import { appCases } from "../bench/apps.ts";
import { CompileFailure, versionOf } from "../bench/build-context.ts";
import { chartOf } from "../bench/chart.ts";
import { runCompilerSuite } from "../bench/compiler.ts";
import { BenchmarkFailure } from "../bench/measure.ts";
import { fileCase, suiteCases } from "../bench/plan.ts";
import { progressLine } from "../bench/progress.ts";
import { renderHtml, renderJson, renderMarkdown, renderText } from "../bench/render.ts";
import type { Report } from "../bench/report.ts";
import { runBenchmarks } from "../bench/run.ts";
import { readReport } from "../bench/saved.ts";
import { reasonOf, UsageError } from "../driver/errors.ts";
import type { Target } from "../options.ts";
import { type BenchFlags, type BenchRequest, benchRequest, OUTPUTS } from "./bench-request.ts";
import { report as reportDiagnostics } from "./report.ts";

/** What to print, and what each output option writes. */
type Findings = { readonly text: string } & { readonly [Output in (typeof OUTPUTS)[number]]?: string };

function findingsOf(report: Report): Findings {
  return {
    text: renderText(report),
    json: renderJson(report),
    html: renderHtml(report),
    markdown: renderMarkdown(report),
    svg: chartOf(report),
  };
}

async function defaultTarget(flags: BenchFlags): Promise<Target> {
  if (flags.engine !== undefined || (await versionOf("dune", "--version")) !== null) return "ocaml";
  console.error("effc: dune is not installed, so this measures JavaScript. --target ocaml says how to install it.");
  return "js";
}

async function investigate(
  request: BenchRequest,
  flags: BenchFlags,
  progress: (text: string) => void,
): Promise<Findings> {
  const { subject } = request;
  const filter = flags.filter ?? null;
  if (subject.kind === "saved") return findingsOf(readReport(subject.path));
  if (subject.kind === "compiler") {
    const { text, json } = await runCompilerSuite({
      quick: flags.quick,
      filter,
      target: request.target ?? "js",
      progress,
    });
    return { text: `${text}\n`, json: `${JSON.stringify(json, null, 2)}\n` };
  }
  const target = request.target ?? (await defaultTarget(flags));
  const size = flags.quick ? "quick" : flags.large ? "large" : "full";
  const cases =
    subject.kind === "file"
      ? [fileCase(subject.path, subject.entry, subject.input)]
      : subject.kind === "apps"
        ? appCases(target, filter)
        : suiteCases({ suite: subject.kind, target, size, filter });
  return findingsOf(await runBenchmarks(cases, { ...request, suite: subject.kind, target, size, filter, progress }));
}

function save(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${reasonOf(error)}.`);
  }
}

export async function benchCommand(file: string | undefined, flags: BenchFlags): Promise<number> {
  const request = benchRequest(file, flags);
  const progress = progressLine(process.stderr);
  try {
    const findings = await investigate(request, flags, progress.show).finally(progress.clear);
    process.stdout.write(findings.text);
    for (const output of OUTPUTS) {
      const path = flags[output];
      const text = findings[output];
      if (path !== undefined && text !== undefined) save(path, text);
    }
    return 0;
  } catch (error) {
    if (error instanceof CompileFailure) reportDiagnostics(error.diagnostics);
    else if (error instanceof BenchmarkFailure) console.error(error.message.replace(/^/gm, "effc: "));
    else throw error;
    return 1;
  }
}
