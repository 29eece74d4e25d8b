import { present } from "../invariant.ts";
import type { ModuleId } from "../ir/name.ts";

function stemOf(id: ModuleId): string[] {
  return id.replace(/(?<=[^/])\.eff$/, "").split("/");
}

/** Keeps output inside its folder, also for a file above the root. */
function inside(parts: readonly string[]): string {
  const kept = parts.filter((part) => part !== "..").map((part) => part.replaceAll(":", ""));
  return (kept.length < parts.length ? ["_outside", ...kept] : kept).join("/");
}

/** The fewest last parts of the path that tell it from its namesakes. */
function distinctEnding(parts: readonly string[], namesakes: readonly (readonly string[])[]): string[] {
  const ending = (path: readonly string[], length: number): string => path.slice(-length).join("/");
  let length = 1;
  while (
    length < parts.length &&
    namesakes.filter((other) => ending(other, length) === ending(parts, length)).length > 1
  )
    length++;
  return parts.slice(-length);
}

/**
 * Each module's path in an output folder, without an extension. An entry has its own name, with as many of its
 * folders as tell it from other entries. A file that is only used has its path from the root, so that separate
 * builds into one folder agree on it.
 */
export function outputNames(
  entries: readonly ModuleId[],
  modules: readonly ModuleId[],
  reserved: readonly string[] = [],
): (module: ModuleId) => string {
  const namesakes = new Map<string | undefined, string[][]>();
  for (const parts of entries.map(stemOf)) namesakes.set(parts.at(-1), [...(namesakes.get(parts.at(-1)) ?? []), parts]);
  const names = new Map<ModuleId, string>();
  // Many file systems ignore case.
  const taken = new Set(reserved.map((name) => name.toLowerCase()));
  function assign(id: ModuleId, wanted: string): void {
    let name = wanted;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted}-${copy}`;
    taken.add(name.toLowerCase());
    names.set(id, name);
  }
  for (const id of entries) assign(id, inside(distinctEnding(stemOf(id), namesakes.get(stemOf(id).at(-1)) ?? [])));
  for (const id of modules) if (!names.has(id)) assign(id, inside(stemOf(id)));
  return (id) => present(names.get(id), `output name of ${id}`);
}
