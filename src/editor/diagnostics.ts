import type { Diagnostic, Location } from "../diagnostics/diagnostic.ts";
import type { Offsets } from "../diagnostics/problem.ts";
import type { Program } from "../driver/program.ts";
import type { SourceFile } from "../driver/sources.ts";
import type { ModuleId } from "../ir/name.ts";
import { memoize } from "./places.ts";

export type PlacedDiagnostic = Offsets &
  Pick<Diagnostic, "severity" | "code" | "message" | "hint"> & {
    readonly labels: readonly (Offsets & { readonly module: ModuleId; readonly message: string })[];
  };

const lineStarts = memoize<SourceFile, number[]>();

/** Columns count characters, and offsets UTF-16 units. */
function offsetsAt(program: Program, location: Location): Offsets {
  const file = program.moduleOf(location.file)?.file;
  if (!file) return { start: 0, end: 0 };
  const { text } = file.parsed;
  const starts = lineStarts(file, () => [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]);
  const start = (starts[location.line - 1] ?? 0) + location.character;
  const isOneLine = location.end.line === location.line;
  let end = isOneLine ? start : (starts[location.end.line - 1] ?? text.length);
  for (let column = isOneLine ? location.column : 1; column < location.end.column; column++) {
    end += (text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1;
  }
  return { start, end: Math.min(end, text.length) };
}

export function diagnosticsOf(program: Program, module: ModuleId): PlacedDiagnostic[] {
  return program.diagnostics
    .filter(({ file }) => file === module)
    .map((each) => ({
      ...offsetsAt(program, each),
      severity: each.severity,
      code: each.code,
      message: each.message,
      hint: each.hint,
      labels: each.labels.map((label) => ({
        ...offsetsAt(program, label),
        module: label.file,
        message: label.message,
      })),
    }));
}
