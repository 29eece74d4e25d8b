// What the commands say on standard error.
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../diagnostics/render.ts";
import type { Activity, Tally } from "../driver/program.ts";
import { isMadeUp, LIBRARY } from "../ir/name.ts";

const NAMES_SHOWN = 8;

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function report(diagnostics: readonly Diagnostic[]): void {
  const color = process.stderr.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const parts = diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, { color }));
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 1) parts.push(`Found ${errors} errors.`);
  if (parts.length > 0) console.error(parts.join("\n\n"));
}

function describe(stage: string, { hits, misses }: Tally): string {
  const own = misses.filter(({ module }) => module !== LIBRARY);
  const names = own.slice(0, NAMES_SHOWN).map((name) => (isMadeUp(name) ? "-" : name.text));
  if (own.length > NAMES_SHOWN) names.push(`${own.length - NAMES_SHOWN} more`);
  if (own.length < misses.length) names.push(`${misses.length - own.length} in the library`);
  const which = names.length > 0 ? ` (${names.join(", ")})` : "";
  return `cache: ${stage}: ${plural(hits, "hit")}, ${plural(misses.length, "miss", "misses")}${which}`;
}

export function reportActivity({ inferred, generated }: Activity): void {
  console.error(describe("inference", inferred));
  if (generated.hits + generated.misses.length > 0) console.error(describe("code", generated));
}
