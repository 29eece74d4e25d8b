// One compiler for the life of a bundler's build or server. Nothing here depends on which bundler it is.
import { existsSync } from "node:fs";
import { createFilter } from "unplugin-utils";
import { removeDeclarations } from "../src/host/declarations.ts";
import { openProject } from "../src/host/project.ts";
import type { ModuleId } from "../src/ir/name.ts";
import { DEFAULT_SETTINGS } from "../src/options.ts";
import { importSpecifier, sourcePath } from "./ids.ts";
import { type Loaded, linkTarget, loadFile, loadLink, type Specifiers } from "./load.ts";
import type { Message } from "./messages.ts";
import { type MissingFiles, missingFiles } from "./missing-files.ts";
import { ocamlOutput } from "./ocaml.ts";
import type { Options } from "./options.ts";
import { INTERNAL_RUNTIME } from "./runtime.ts";

interface Outcome {
  /** The `.eff` files of the build. */
  readonly modules: readonly string[];
  readonly failed: boolean;
  /** The dune project is then kept up to date in the background, and its problems are logged, not returned. */
  readonly watching: boolean;
}

export interface Session {
  /** The file to compile for a bundler's id, or null when the id is not ours. */
  claim(id: string): string | null;
  load(path: string): Loaded;
  /** Whether its last load failed. */
  isBroken(path: string): boolean;
  /** The loaded files that use `file`, directly or not, and `file` itself. */
  usersOf(file: string): string[];
  readonly missing: MissingFiles;
  pathOf(id: ModuleId): string;
  end(outcome: Outcome): Promise<readonly Message[]>;
  /** Writes the cache, for a host that never says when its build ends. */
  save(): void;
  /** Leaves no watcher, timer or child process. */
  close(): Promise<void>;
}

/** In watch mode, writing the cache waits for a pause in the editing. */
const SAVE_DELAY_MS = 1000;

interface Surroundings {
  readonly log?: (text: string) => void;
  readonly specifiers?: Partial<Specifiers>;
  /** A test runner is measuring coverage, which inlining and folding would falsify. */
  readonly coverage?: boolean;
}

export function openSession(options: Options, root: string, surroundings: Surroundings = {}): Session {
  const { log = console.error, coverage = false } = surroundings;
  const specifiers = { file: importSpecifier, runtime: () => INTERNAL_RUNTIME, ...surroundings.specifiers };
  const {
    simplify = DEFAULT_SETTINGS.simplify,
    optimize = DEFAULT_SETTINGS.optimize && !coverage,
    stdlib = DEFAULT_SETTINGS.stdlib,
  } = options;
  const cacheDir = options.cacheDir === false ? null : options.cacheDir;
  const project = openProject({ root, settings: { simplify, optimize, stdlib, coverage }, cacheDir, warn: log });
  const isIncluded = createFilter(options.include, options.exclude, { resolve: root });
  /** The real files behind included links. */
  const linked = new Set<string>();
  const loads = new Map<string, { readonly files: ReadonlySet<string>; readonly broken: boolean }>();
  const usersOf = (file: string): string[] => {
    const real = project.pathOf(project.idOf(file));
    return [...loads].flatMap(([path, { files }]) => (files.has(real) ? path : []));
  };
  const ocaml =
    options.ocaml &&
    ocamlOutput(options.ocaml === true ? {} : options.ocaml, {
      root,
      project,
      log,
      isLoaded: (file) => usersOf(file).length > 0,
    });
  const missing = missingFiles(log);
  let lastGood: readonly string[] = [];
  let saving: NodeJS.Timeout | undefined;

  function claim(id: string): string | null {
    const path = sourcePath(id);
    return path !== null && (isIncluded(path) || linked.has(path)) ? path : null;
  }

  function load(path: string): Loaded {
    const loading = { dts: options.dts ?? false, specifiers, accepts: (used: string) => claim(used) !== null };
    const real = linkTarget(project, path);
    if (real !== null) linked.add(real);
    const loaded = real === null ? loadFile(project, path, loading) : loadLink(project, path, real, loading);
    loads.set(path, { files: new Set(loaded.files), broken: loaded.module === null });
    return loaded;
  }

  function save(): void {
    clearTimeout(saving);
    project.save();
  }

  return {
    claim,
    load,
    save,
    isBroken: (path) => loads.get(path)?.broken ?? false,
    usersOf,
    missing,
    pathOf: project.pathOf,
    async end({ modules, failed, watching }) {
      if (options.dts && !failed) for (const path of loads.keys()) if (!existsSync(path)) removeDeclarations(path);
      // A failed build stops early, so the modules that it did not reach are not stale.
      const wanted = [...new Set(failed ? [...lastGood, ...modules] : modules)].sort();
      if (!failed) lastGood = wanted;
      if (watching) {
        if (ocaml) ocaml.follow(wanted);
        clearTimeout(saving);
        saving = setTimeout(save, SAVE_DELAY_MS).unref();
        return [];
      }
      const messages = ocaml && !failed ? await ocaml.build(wanted) : [];
      save();
      return messages;
    },
    async close() {
      if (ocaml) await ocaml.close();
      await missing.close();
      save();
    },
  };
}
