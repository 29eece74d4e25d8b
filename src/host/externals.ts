// Loads the JavaScript modules of a program's externals, for a run in this process.
import { pathToFileURL } from "node:url";
import { type Diagnostic, toDiagnostic } from "../diagnostics/diagnostic.ts";
import { absentExport, unloadableModule } from "../diagnostics/external-problems.ts";
import type { HostImport } from "../driver/externals.ts";
import type { ModulePaths } from "./disk-host.ts";

interface Loaded {
  /** For `InterpreterHost.externals`. */
  readonly externals: ReadonlyMap<string, unknown>;
  /** All of them are errors. */
  readonly diagnostics: readonly Diagnostic[];
}

export async function loadExternals(imports: readonly HostImport[], { pathOf }: ModulePaths): Promise<Loaded> {
  const externals = new Map<string, unknown>();
  const diagnostics: Diagnostic[] = [];
  for (const { name, js, module, location } of imports) {
    const [exported = ""] = js.path;
    const written = js.module ?? "";
    try {
      const loaded: Record<string, unknown> = await import(
        "id" in module ? pathToFileURL(pathOf(module.id)).href : module.specifier
      );
      if (exported in loaded) externals.set(name.key, loaded[exported]);
      else diagnostics.push(toDiagnostic(absentExport(location, written, exported, Object.keys(loaded)), (at) => at));
    } catch (error) {
      const reason = error instanceof Error ? error.message.replace(/ imported from .*/s, "") : String(error);
      diagnostics.push(toDiagnostic(unloadableModule(location, written, reason), (at) => at));
    }
  }
  return { externals, diagnostics };
}
