import type { Problem } from "../diagnostics/problem.ts";
import { compilerFault } from "../diagnostics/program-problems.ts";
import type { Settings } from "../options.ts";

/** Turns whatever a stage threw into a problem. Only `verify`, which is for the compiler's developers, shows a trace. */
export function faultProblem<Place>(at: Place, error: unknown, settings: Pick<Settings, "verify">): Problem<Place> {
  if (!(error instanceof Error)) return compilerFault(at, String(error));
  const overflow = error instanceof RangeError && error.message.includes("call stack");
  const problem = compilerFault(at, overflow ? "it ran out of stack, as this is nested very deeply" : error.message);
  const frames = error.stack?.split("\n").filter((line) => /^\s+at /.test(line));
  return settings.verify && frames ? { ...problem, hint: frames.map((line) => line.trim()).join(" | ") } : problem;
}
