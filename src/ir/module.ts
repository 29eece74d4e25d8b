// The kinds of module, told apart by their ids:
//   lib/json.eff            a file                     main.eff//Audit          a copy of a file, made by main.eff
//   <library>               the library's own names    main.eff//Hits=State     a copy of a library module
//   <library>/List          a library module           main.eff//Audit#2        that file's second `Audit`
// No path has two slashes together.
import { BUILTIN, LIBRARY, type ModuleId, makeName, type Name } from "./name.ts";

const COPY = "//";
const TASK = "Task";

/** Built in, since it has a default, but named only through `Task`. */
export const SLEEP: Name = makeName(BUILTIN, "Sleep");

export function isTaskModule(module: ModuleId): boolean {
  return module === libraryModule(TASK) || (isCopy(module) && module.replace(/#\d+$/, "").endsWith(`=${TASK}`));
}

export function libraryModule(name: string): ModuleId {
  return `${LIBRARY}/${name}`;
}

/** `library` names the library module that is copied, if it is one. `ordinal` counts earlier copies of that name. */
export function copyModule(owner: ModuleId, alias: string, library: string | null, ordinal: number): ModuleId {
  return `${owner}${COPY}${alias}${library === null ? "" : `=${library}`}${ordinal > 0 ? `#${ordinal + 1}` : ""}`;
}

export function isCopy(module: ModuleId): boolean {
  return module.includes(COPY);
}

/** The module whose output holds this one's types and operations. A copy has no output of its own. */
export function homeOf(module: ModuleId): ModuleId {
  const end = module.indexOf(COPY);
  return end < 0 ? module : module.slice(0, end);
}

/** It belongs to no file of the program. */
export function isLibrary(module: ModuleId): boolean {
  return module === LIBRARY || module.startsWith(`${LIBRARY}/`);
}

/** Its source is the library's, so its code is made on demand, and each file that needs it holds its own. */
export function isLibraryCode(module: ModuleId): boolean {
  return isLibrary(module) || (isCopy(module) && module.includes("=", module.lastIndexOf(COPY)));
}

/** What a copy or a library module is called everywhere. A file has no such name. */
export function moduleName(module: ModuleId): string | null {
  if (isCopy(module)) return module.slice(module.lastIndexOf(COPY) + COPY.length).replace(/[=#].*/, "");
  return module !== LIBRARY && isLibrary(module) ? module.slice(LIBRARY.length + 1) : null;
}

/** A type's or operation's name for callers and in messages: `Price`, `Hits.Get`, `Map.t`. */
export function qualifiedName({ module, text, key }: Name): string {
  const qualifier = key === SLEEP.key ? TASK : moduleName(module);
  return qualifier === null ? text : `${qualifier}.${text}`;
}

function capitalised(path: string): string {
  const word = path.replace(/^(\.\.\/)+|\.eff$/g, "").replace(/[^\p{L}\p{N}']+/gu, "_");
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/**
 * Shows each of `names` so that no two look alike: where two would, by the name that the reader has given its file
 * with `as`, else by the file's own name, else by its whole path.
 */
export function tellApart(
  names: readonly Name[],
  aliasOf: (module: ModuleId) => string | undefined = () => undefined,
): (name: Name) => string {
  const under = (name: Name, qualifier: (home: ModuleId) => string): string =>
    name.module === BUILTIN || isLibrary(name.module)
      ? qualifiedName(name)
      : `${qualifier(homeOf(name.module))}.${qualifiedName(name)}`;
  const spellings: readonly ((name: Name) => string)[] = [
    qualifiedName,
    (name) => under(name, (home) => aliasOf(home) ?? capitalised(home.slice(home.lastIndexOf("/") + 1))),
    (name) => under(name, capitalised),
    (name) => `${JSON.stringify(name.module)}.${name.text}`,
  ];
  const shown = new Map<string, string>();
  let left = [...new Map(names.map((name) => [name.key, name])).values()];
  for (const spell of spellings) {
    const counts = new Map<string, number>();
    for (const name of left) counts.set(spell(name), (counts.get(spell(name)) ?? 0) + 1);
    for (const name of left) shown.set(name.key, spell(name));
    left = left.filter((name) => counts.get(spell(name)) !== 1);
  }
  return (name) => shown.get(name.key) ?? qualifiedName(name);
}
