import type { ModuleId } from "../ir/name.ts";

export type Reading =
  | { readonly kind: "source"; readonly source: string | Uint8Array }
  | { readonly kind: "missing" }
  /** `reason` can follow a colon. */
  | { readonly kind: "unreadable"; readonly reason: string };

/** How files reach the compiler, which does no I/O of its own. */
export interface Host {
  /** The module that `#use "path"` names in `from`. Two paths to one file must give one id. */
  resolve(from: ModuleId, path: string): ModuleId;
  read(id: ModuleId): Reading;
}

/** Resolves `.` and `..`, and takes either kind of slash. */
export function normalizeId(path: string): ModuleId {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** The path from the folder of `from` to `to`, as an import specifier. */
export function relativeId(from: ModuleId, to: ModuleId): string {
  const folder = from.split("/").slice(0, -1);
  const parts = to.split("/");
  let shared = 0;
  while (shared < folder.length && shared < parts.length - 1 && folder[shared] === parts[shared]) shared++;
  return ("../".repeat(folder.length - shared) || "./") + parts.slice(shared).join("/");
}

/** Files held in memory, by their paths from an imagined root. */
export function memoryHost(files: Readonly<Record<string, string | Uint8Array>>): Host {
  const sources = new Map(Object.entries(files).map(([path, source]) => [normalizeId(path), source]));
  return {
    resolve: (from, path) => normalizeId(/^[\\/]/.test(path) ? path : `${from}/../${path}`),
    read(id) {
      const source = sources.get(id);
      return source === undefined ? { kind: "missing" } : { kind: "source", source };
    },
  };
}
