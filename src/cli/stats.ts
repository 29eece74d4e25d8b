import { UsageError } from "../driver/errors.ts";
import { type Statistics, statisticsOf } from "../driver/statistics.ts";
import { LIBRARY } from "../ir/name.ts";
import { SIMPLIFY_LEVELS, type SimplifyLevel } from "../options.ts";
import { type CompileFlags, projectOf, sourceFiles } from "./flags.ts";
import { report, reportActivity } from "./report.ts";

const COLUMNS: readonly (readonly [keyof Statistics, string])[] = [
  ["dirtNodes", "dirt nodes"],
  ["dirtEdges", "dirt edges"],
  ["typeNodes", "type nodes"],
  ["typeEdges", "type edges"],
  ["binds", "  binds"],
  ["returns", "returns"],
];

function table(levels: ReadonlyMap<SimplifyLevel, Statistics>): string {
  const header = ["simplify", ...COLUMNS.map(([, title]) => title)];
  const rows = [...levels].map(([level, counts]) => [
    level.padEnd("simplify".length),
    ...COLUMNS.map(([measure, title]) => String(counts[measure]).padStart(title.length)),
  ]);
  return [header, ...rows].map((cells) => cells.join("  ")).join("\n");
}

export function statsCommand(files: readonly string[], flags: CompileFlags & { readonly json?: boolean }): number {
  if (files.length === 0 && flags.stdlib === false)
    throw new UsageError("stats needs a file when --no-stdlib is given.");
  const paths = files.length > 0 ? sourceFiles(files) : [];
  const levels = new Map<SimplifyLevel, Statistics>();
  for (const simplify of SIMPLIFY_LEVELS) {
    const project = projectOf({ ...flags, simplify });
    const program = project.check(paths);
    if (levels.size === 0 || !program.ok) report(program.diagnostics);
    if (!program.ok) return 1;
    levels.set(simplify, statisticsOf(program, paths.length > 0 ? program.modules.map(({ id }) => id) : [LIBRARY]));
    if (flags.verbose) reportActivity(program.activity);
    project.save();
  }
  console.log(flags.json ? JSON.stringify(Object.fromEntries(levels), null, 2) : table(levels));
  return 0;
}
