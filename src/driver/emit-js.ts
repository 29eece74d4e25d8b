import type { LinkEnvironment, LinkedModule } from "../emit/backend.ts";
import {
  declareJs,
  type JsCode,
  type JsSourceMap,
  type JsSummary,
  jsPrinter,
  jsProblems,
  jsRunner,
  jsRuntimeFiles,
  linkJs,
} from "../emit/js/index.ts";
import { nth, present } from "../invariant.ts";
import { isLibrary } from "../ir/module.ts";
import { type ModuleId, nameOfKey } from "../ir/name.ts";
import { documentationOf } from "../syntax/comments.ts";
import { inferSources, signatureOf } from "./environments.ts";
import { guardExternals, hostModule } from "./externals.ts";
import { normalizeId, relativeId } from "./host.ts";
import type { OutputFile } from "./link.ts";
import { type Emitted, link, type Outcome, type Runnable } from "./link.ts";
import { outputNames } from "./output-names.ts";
import type { Backend } from "./printing.ts";
import { everyModule, type Program } from "./program.ts";

export const JS_BACKEND: Backend<JsCode, JsSummary> = {
  target: "js",
  printer: jsPrinter,
  problems: ({ desugared }) => jsProblems(desugared.definition),
};

const RUNTIME_STEM = "eff-runtime";
export const PUBLIC_RUNTIME = "unplugin-eff/runtime";
export const INTERNAL_RUNTIME = "unplugin-eff/runtime/internal";

interface JsOptions {
  /** The path from the output folder to the root, for source maps. */
  readonly root?: string;
  /** Imports the runtime from this package, instead of from a copy among the files. */
  readonly packageRuntime?: boolean;
  /** Gives the files of code their `parts`. */
  readonly parts?: boolean;
}

interface JsModule {
  readonly code: string;
  readonly map: JsSourceMap;
  readonly declarations: string;
}

/** Node reads specifiers and the paths in maps as URLs. */
function asUrl(path: string): string {
  return path.replace(/[%#?\t\r\n]/g, encodeURIComponent);
}

/** Joining would copy megabytes, which adding leaves until someone reads them. */
function concatenate(parts: readonly string[]): string {
  return parts.reduce((text, part) => text + part, "");
}

interface Written {
  readonly module: JsModule;
  readonly parts: readonly string[];
}

function filesOf(path: string, { module, parts }: Written, options: JsOptions): OutputFile[] {
  const { code, map, declarations } = module;
  const { root = "." } = options;
  const file = path.slice(path.lastIndexOf("/") + 1);
  const climb = "../".repeat(path.split("/").length - 1);
  const sources = map.sources.map((id) => (isLibrary(id) ? id : asUrl(normalizeId(`${climb}${root}/${id}`))));
  const reference = `//# sourceMappingURL=${encodeURIComponent(file)}.map\n`;
  return [
    { path, text: code + reference, ...(options.parts && { parts: [...parts, reference] }) },
    { path: `${path}.map`, text: JSON.stringify({ ...map, file, sources }) },
    { path: path.replace(/\.mjs$/, ".d.mts"), text: declarations },
  ];
}

interface Declared extends Pick<LinkedModule<JsCode, JsSummary>, "frame" | "exports"> {
  readonly text: string;
  /** The parts of its trace that can change while the frame stays. */
  readonly hosts: readonly string[];
  readonly comments: readonly string[];
  /** The `documentation` of each file, when `comments` last held. */
  documentation: readonly object[];
}

function declaresAlike(old: Declared, { frame, exports }: LinkedModule<JsCode, JsSummary>): boolean {
  if (old.frame !== frame) return false;
  return exports.every((now, index) => {
    const before = old.exports[index];
    return (
      now === before || (now.comment === before?.comment && `${now.code.parameters}` === `${before.code.parameters}`)
    );
  });
}

/** Most edits change no type, so a module's declarations are kept. */
function declarationsOf(
  program: Program,
  module: LinkedModule<JsCode, JsSummary>,
  runtime: string,
  hostImportOf: (module: ModuleId, specifier: string) => string,
): string {
  const { cache, facts, moduleOf } = program;
  const looseSources = {
    host: (key: string) => hostImportOf(...(JSON.parse(key) as [ModuleId, string])),
    documentation(key: string) {
      const { module, text } = nameOfKey(key);
      const declarer = moduleOf(module);
      return declarer ? documentationOf(declarer.file.parsed, text) : null;
    },
  };
  const kept = cache.kept<Declared>(`declarations ${runtime} ${module.id}`);
  const { last } = kept;
  const documentation = everyModule(program).map(({ file }) => file.parsed.documentation);
  if (last && declaresAlike(last, module) && cache.holds(last.hosts, looseSources)) {
    if (
      documentation.every((each, at) => each === last.documentation[at]) ||
      cache.holds(last.comments, looseSources)
    ) {
      last.documentation = documentation;
      return last.text;
    }
  }
  const types = module.types.flat().map(({ name }) => name.key);
  const exports = module.exports.map(({ name, comment, code }) => [name.key, comment, code.parameters]);
  const { entry } = cache.recall(cache.memoryPack<string>("declarations"), {
    slot: module.id,
    item: "",
    input: JSON.stringify([runtime, types, exports]),
    sources: { ...inferSources(facts), ...looseSources },
    compute(ask) {
      for (const { name } of module.exports) ask("scheme", name.key);
      return declareJs(module, signatureOf(ask), {
        runtime,
        hostImportOf: (...args) => ask("host", JSON.stringify(args)),
        documentationOf: ({ key }) => ask("documentation", key),
      });
    },
  });
  const asked = (kind: keyof typeof looseSources): string[] =>
    entry.trace.filter((_, at, all) => all[at - (at % 3)] === kind);
  const [hosts, comments] = [asked("host"), asked("documentation")];
  kept.last = { frame: module.frame, exports: module.exports, text: entry.value, hosts, comments, documentation };
  return entry.value;
}

/** A folder of ES modules. `modules` are the entries', as they are before they become files. */
export function emitJs(program: Program, options: JsOptions = {}): Emitted & { readonly modules: readonly JsModule[] } {
  const { entries } = program;
  const nameOf = outputNames(
    entries,
    program.modules.map(({ id }) => id),
    [RUNTIME_STEM],
  );
  const pathOf = (id: ModuleId): string => `${nameOf(id)}.mjs`;

  function write(module: LinkedModule<JsCode, JsSummary>, environment: LinkEnvironment): Written {
    const specifier = (path: string): string => asUrl(relativeId(pathOf(module.id), path));
    const importOf = (id: ModuleId): string => specifier(pathOf(id));
    function hostImportOf(declarer: ModuleId, written: string): string {
      const root = options.root ?? ".";
      // From a folder inside the root, Node finds the root's packages.
      const found = hostModule(program, declarer, written, /^[./]*$/.test(root) ? "index.js" : null);
      if ("specifier" in found) return found.specifier;
      const path = asUrl(normalizeId(`${"../".repeat(pathOf(module.id).split("/").length - 1)}${root}/${found.id}`));
      return path.startsWith("../") ? path : `./${path}`;
    }
    const copy = options.packageRuntime ? null : specifier(`${RUNTIME_STEM}.mjs`);
    const programs = copy === null ? undefined : entries.map(importOf);
    const { parts, map } = linkJs(module, environment, {
      runtime: copy ?? INTERNAL_RUNTIME,
      importOf,
      hostImportOf,
      programs,
    });
    const declarations = declarationsOf(program, module, copy ?? PUBLIC_RUNTIME, hostImportOf);
    return { module: { code: concatenate(parts), map: map(), declarations }, parts };
  }

  const { output, ...outcome } = link(program, JS_BACKEND, {}, ({ modules, environment }) => {
    return new Map(modules.map((module) => [module.id, write(module, environment)]));
  });
  if (!output) return { ...outcome, files: [], modules: [] };
  const files = [...output].flatMap(([id, module]) => filesOf(pathOf(id), module, options));
  return {
    ...outcome,
    files: options.packageRuntime ? files : [...files, ...jsRuntimeFiles(RUNTIME_STEM)],
    modules: entries.map((id) => present(output.get(id), `code of ${id}`).module),
  };
}

interface JsModuleOptions {
  /** The specifier of the runtime that generated code imports. */
  readonly runtime: string;
  importOf(module: ModuleId): string;
  /** The same for the file of an external, where a relative path will not do. */
  fileImportOf?(file: ModuleId): string;
  /** False leaves them empty. */
  readonly declarations?: boolean;
}

const NOTHING: JsModule = {
  code: "",
  map: { version: 3, sources: [], sourcesContent: [], names: [], mappings: "" },
  declarations: "",
};

/** One module for a bundler, which loads the others by themselves. All of it is empty unless `ok`. */
export function emitJsModule(program: Program, id: ModuleId, options: JsModuleOptions): Outcome & JsModule {
  const { runtime, importOf } = options;
  const hostImports =
    (spell = (file: ModuleId) => relativeId(id, file)) =>
    (declarer: ModuleId, written: string): string => {
      const found = hostModule(program, declarer, written, id);
      return "specifier" in found ? found.specifier : spell(found.id);
    };
  const hostImportOf = hostImports(options.fileImportOf);
  const { output, ...outcome } = link(
    program,
    JS_BACKEND,
    { separate: true, alone: [id] },
    ({ modules, environment }): JsModule => {
      const module = nth(
        modules,
        modules.findIndex((each) => each.id === id),
      );
      const { parts, map } = linkJs(module, environment, { runtime, importOf, hostImportOf });
      const wanted = options.declarations !== false;
      return {
        code: concatenate(parts),
        map: map(),
        declarations: wanted ? declarationsOf(program, module, PUBLIC_RUNTIME, hostImports()) : "",
      };
    },
  );
  return { ...outcome, ...(output ?? NOTHING) };
}

export function prepareJs(program: Program): Runnable {
  const { output, ...outcome } = link(
    program,
    JS_BACKEND,
    { exports: false, alone: program.entries },
    (linked) => linked,
  );
  const run = output && jsRunner(output.modules, output.environment);
  return { ...outcome, ...guardExternals(program, (host) => present(run, "program to run")(host)) };
}
