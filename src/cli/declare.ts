// `effc check --dts`: the declarations that the plugin would write, without a bundler.
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { emitJsModule, INTERNAL_RUNTIME } from "../driver/emit-js.ts";
import type { Outcome } from "../driver/link.ts";
import { hasErrors, type Program } from "../driver/program.ts";
import { takesDeclarations, writeDeclarations } from "../host/declarations.ts";
import type { Project } from "../host/project.ts";

/** Declares every file of a program, or none if one cannot be compiled to JavaScript. */
export function declareAll(project: Project, program: Program): Outcome {
  const paths = program.modules.map(({ id }) => project.pathOf(id)).filter(takesDeclarations);
  const diagnostics = new Map<string, Diagnostic>(program.diagnostics.map((each) => [JSON.stringify(each), each]));
  const texts = paths.map((path) => {
    // The plugin compiles a file without knowing its users, and the types must be those of that code.
    const options = { runtime: INTERNAL_RUNTIME, importOf: String };
    const emitted = emitJsModule(project.check([path]), project.idOf(path), options);
    for (const each of emitted.diagnostics) diagnostics.set(JSON.stringify(each), each);
    return [path, emitted.declarations] as const;
  });
  const ok = !hasErrors([...diagnostics.values()]);
  if (ok) for (const [path, text] of texts) writeDeclarations(path, text);
  return { ok, diagnostics: [...diagnostics.values()] };
}
