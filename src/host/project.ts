// A compiler whose files and cache are on the disk.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { createCache } from "../cache/cache.ts";
import { type CheckOptions, createCompiler } from "../driver/compiler.ts";
import type { Host } from "../driver/host.ts";
import type { Program } from "../driver/program.ts";
import type { ModuleId } from "../ir/name.ts";
import type { Settings } from "../options.ts";
import { diskHost, type ModulePaths } from "./disk-host.ts";
import { diskStore } from "./disk-store.ts";
import { withSeed } from "./library-seed.ts";

export const DEFAULT_CACHE_DIR = "node_modules/.cache/unplugin-eff";

/** The nearest package's, so that calls from its subfolders scatter no `node_modules`. */
export function nearestCacheDir(): string {
  for (let folder = process.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "package.json"))) return join(folder, DEFAULT_CACHE_DIR);
  }
  return resolve(DEFAULT_CACHE_DIR);
}

interface ProjectOptions {
  /** Module ids, and so the file names in diagnostics and output, are relative to it. */
  readonly root: string;
  readonly settings?: Partial<Settings>;
  /** Relative to the root. Null keeps the cache in memory only. */
  readonly cacheDir?: string | null;
  /** An editor's text for a file, which stands in for what the disk has. */
  unsaved?(id: ModuleId): string | undefined;
  /** Told, once, that the cache cannot be written. */
  warn?(text: string): void;
}

interface ProjectCheckOptions extends CheckOptions {
  /** A file's bytes, if the caller has read them already. */
  contentOf?(path: string): Uint8Array | undefined;
}

export interface Project extends ModulePaths {
  /** Absolute, or null when there is none. */
  readonly cacheDir: string | null;
  readonly host: Host;
  /** Takes paths that are absolute or relative to the root. */
  check(paths: readonly string[], options?: ProjectCheckOptions): Program;
  /** Writes to the disk what the cache has learnt. */
  save(): void;
}

export function openProject({
  root,
  settings,
  cacheDir = DEFAULT_CACHE_DIR,
  unsaved,
  warn = () => {},
}: ProjectOptions): Project {
  const disk = diskHost(root);
  let contentOf: ProjectCheckOptions["contentOf"];
  const host: typeof disk = {
    ...disk,
    read(id) {
      const source = unsaved?.(id) ?? contentOf?.(disk.pathOf(id));
      return source === undefined ? disk.read(id) : { kind: "source", source };
    },
  };
  const folder = cacheDir === null ? null : resolve(root, cacheDir);
  const store = folder === null ? null : diskStore({ folder, project: relative(folder, root), warn });
  const cache = createCache(withSeed(import.meta.dirname, store));
  const compiler = createCompiler({ host, settings, cache });
  return {
    cacheDir: folder,
    host,
    idOf: host.idOf,
    pathOf: host.pathOf,
    check(paths, options) {
      contentOf = options?.contentOf;
      try {
        return compiler.check(paths.map(host.idOf), options);
      } finally {
        contentOf = undefined;
      }
    },
    save: cache.save,
  };
}
