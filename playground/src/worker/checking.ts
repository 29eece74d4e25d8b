// From a draft to a checked program that is safe to run.
import { createCache } from "../../../src/cache/cache.ts";
import type { Diagnostic } from "../../../src/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../../../src/diagnostics/render.ts";
import { createCompiler } from "../../../src/driver/compiler.ts";
import { type Host, memoryHost } from "../../../src/driver/host.ts";
import type { Program } from "../../../src/driver/program.ts";
import { offsetsOf } from "../../../src/syntax/item.ts";
import { PROGRAMS } from "../programs.ts";
import type { Draft } from "../protocol.ts";

/** An external is JavaScript of the program's own choosing, and anyone can make a link. */
function refusals({ modules }: Program): Diagnostic[] {
  return modules.flatMap(({ file }) =>
    file.parsed.items
      .filter(({ syntax }) => syntax.kind === "external" || syntax.kind === "external type")
      .map((item) => ({
        ...file.locator.location(offsetsOf(item)),
        severity: "error",
        code: "external-refused",
        message: "The playground does not run externals, because a link could then run any JavaScript.",
        hint: "Declare an effect and handle it in Eff, or run this program with effc.",
        labels: [],
      })),
  );
}

/** Keeps a compiler for each setting, so that an edit costs only what it changes. */
export function createChecker(): (draft: Draft, transcript?: boolean) => Program {
  const cache = createCache();
  const compilers = new Map<string, ReturnType<typeof createCompiler>>();
  let files = memoryHost({});
  const host: Host = { resolve: (from, path) => files.resolve(from, path), read: (id) => files.read(id) };
  return ({ source, file, simplify, optimize }, transcript = false) => {
    files = memoryHost({ ...Object.fromEntries(PROGRAMS), [file]: source });
    const key = `${simplify} ${optimize}`;
    const compiler = compilers.get(key) ?? createCompiler({ host, cache, settings: { simplify, optimize } });
    compilers.set(key, compiler);
    const program = compiler.check([file], { transcript });
    const refused = refusals(program);
    return refused.length > 0 ? { ...program, ok: false, diagnostics: [...refused, ...program.diagnostics] } : program;
  };
}

export function textOf(diagnostics: readonly Diagnostic[]): string {
  return diagnostics.map((each) => renderDiagnostic(each)).join("\n\n");
}
