import { schemesOf } from "../driver/schemes.ts";
import { showName } from "../syntax/token.ts";
import { tuneForCompiling } from "./engine.ts";
import { type CompileFlags, projectOf, sourceFiles } from "./flags.ts";
import { report, reportActivity } from "./report.ts";

interface CheckFlags extends CompileFlags {
  readonly json?: boolean;
  readonly dts?: boolean;
}

export async function checkCommand(files: readonly string[], flags: CheckFlags): Promise<number> {
  const project = projectOf(flags);
  tuneForCompiling();
  const program = project.check(sourceFiles(files));
  const { entries } = program;
  const { ok, diagnostics } =
    flags.dts && program.ok ? (await import("./declare.ts")).declareAll(project, program) : program;
  if (flags.json) {
    const schemes = entries.flatMap((entry) => schemesOf(program, entry));
    console.log(JSON.stringify({ ok, diagnostics, schemes }, null, 2));
  } else {
    report(diagnostics);
    for (const entry of ok ? entries : []) {
      const lines = schemesOf(program, entry).map(({ name, scheme }) => `val ${showName(name)} : ${scheme}`);
      if (entries.length > 1) lines.unshift(`(* ${entry} *)`);
      if (lines.length > 0) console.log(lines.join("\n"));
    }
  }
  if (flags.verbose) reportActivity(program.activity);
  project.save();
  return ok ? 0 : 1;
}
