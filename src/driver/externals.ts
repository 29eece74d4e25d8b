// What a program asks of its host.
import type { Location } from "../diagnostics/diagnostic.ts";
import { lacksTarget } from "../diagnostics/external-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/span.ts";
import type { InterpreterHost } from "../interpret/index.ts";
import type { External, JsPath } from "../ir/external.ts";
import type { ModuleId, Name } from "../ir/name.ts";
import { visitDefinition } from "../ir/traverse.ts";
import type { Target } from "../options.ts";
import { normalizeId } from "./host.ts";
import { findInPackage, isPackagePath } from "./packages.ts";
import { everyModule, type Program, withCopies } from "./program.ts";
import { mayHold } from "./sources.ts";

interface Declared {
  readonly name: Name;
  readonly at: Span;
  readonly external: External;
}

function declaredIn({ modules }: Program): Declared[] {
  const found: Declared[] = [];
  for (const { file, definitions } of withCopies(modules)) {
    if (!mayHold(file, "external")) continue;
    for (const {
      desugared: { definition },
    } of definitions) {
      if (definition.kind === "value" && definition.external)
        found.push({ ...definition, external: definition.external });
    }
  }
  return found;
}

/** An external that lacks the target may be declared, so that one file serves both. It may not be used. */
export function targetProblems(program: Program, target: Target): Problem[] {
  const lacking = new Map(
    declaredIn(program).flatMap((each) => (each.external[target] ? [] : [[each.name.key, each]])),
  );
  if (lacking.size === 0) return [];
  const problems = new Map<string, Problem>();
  for (const { desugared } of withCopies(program.modules).flatMap(({ definitions }) => definitions)) {
    visitDefinition(desugared.definition, {
      value(value) {
        const declared = value.kind === "global" && lacking.get(value.name.key);
        // Each copy of a file has the use at the same place.
        if (declared)
          problems.set(
            JSON.stringify(program.locate(value.at)),
            lacksTarget(value.at, declared.name.text, target, declared.at),
          );
      },
    });
  }
  return [...problems.values()];
}

/** A JavaScript module: a file by its path from the root, or a specifier that means the same as it stands. */
export type HostModule = { readonly id: ModuleId } | { readonly specifier: string };

/** What `specifier` means in `module`, for code that will stand in `importer`, or outside the project if that is null. */
export function hostModule(
  program: Program,
  module: ModuleId,
  specifier: string,
  importer: ModuleId | null,
): HostModule {
  const file = everyModule(program).find(({ id }) => id === module)?.source ?? module;
  if (file === importer) return { specifier };
  if (specifier.startsWith(".")) return { id: normalizeId(`${file}/../${specifier}`) };
  if (!isPackagePath(specifier) || specifier.includes(":")) return { specifier };
  const found = findInPackage(program.host, file, specifier);
  const there = importer === null ? null : findInPackage(program.host, importer, specifier);
  return found.kind !== "file" || (there?.kind === "file" && there.id === found.id) ? { specifier } : { id: found.id };
}

/** An export that must be loaded before the program can run in this process. */
export interface HostImport {
  readonly name: Name;
  readonly js: JsPath;
  readonly module: HostModule;
  readonly location: Location;
}

const REFUSAL = "this program declares externals, which cannot be run here";

/** Only a host that offers `externals` lets a program reach JavaScript of its own choosing. */
export function guardExternals(
  program: Program,
  run: (host: InterpreterHost) => string | null,
): { readonly imports: readonly HostImport[] | null; run(host: InterpreterHost): string | null } {
  const declared = declaredIn(program);
  const imports = declared.flatMap(({ name, at, external: { js } }) =>
    js?.module
      ? { name, js, module: hostModule(program, name.module, js.module, null), location: program.location(at) }
      : [],
  );
  if (declared.length === 0) return { imports: null, run };
  return { imports, run: (host) => (host.externals ? run(host) : REFUSAL) };
}
