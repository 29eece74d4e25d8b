// What each file's module is called. docs/ocaml.md states the same rule for callers.
import { isLibrary, moduleName } from "../../ir/module.ts";
import { LIBRARY, type ModuleId } from "../../ir/name.ts";

/** OCaml's standard modules, up to 5.x, and the submodules of generated ones. In lower case. */
const TAKEN = new Set(
  `arg array arraylabels atomic bigarray bool buffer bytes byteslabels callback char complex condition digest domain
  dynarray effect either ephemeron filename float format fun gc genlex hashtbl iarray in_channel int int32 int64 lazy
  lexing list listlabels map marshal morelabels mutex nativeint obj oo option out_channel pair parsing pervasives
  pqueue printexc printf queue random repr result scanf semaphore seq set stack stdlabels stdlib stream string
  stringlabels sys type uchar unit weak op pure shape`.split(/\s+/),
);

/** Dune makes longer file names out of a module's, and the system allows 255 bytes. */
const LONGEST = 100;

function spell(path: string): string {
  const plain = path
    .replace(/\.eff$/i, "")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/\W+/g, "_")
    .slice(0, LONGEST);
  const name = /^[a-z]/i.test(plain) ? plain.charAt(0).toUpperCase() + plain.slice(1) : `M${plain}`;
  return TAKEN.has(name.toLowerCase()) || /^eff(_|$)/i.test(name) ? `${name}_` : name;
}

/** Names differ by more than case, since some file systems ignore it. The order of `ids` does not matter. */
export function moduleNames(ids: readonly ModuleId[]): Map<ModuleId, string> {
  const files = ids.filter((id) => !isLibrary(id)).sort();
  const short = (id: ModuleId): string => spell(id.slice(id.lastIndexOf("/") + 1));
  const wanted = new Map<string, number>();
  for (const id of files) wanted.set(short(id).toLowerCase(), (wanted.get(short(id).toLowerCase()) ?? 0) + 1);
  const isAlone = (id: ModuleId): boolean => wanted.get(short(id).toLowerCase()) === 1;

  const names = new Map<ModuleId, string>([[LIBRARY, "Eff_library"]]);
  for (const id of ids)
    if (isLibrary(id) && id !== LIBRARY) names.set(id, `Eff_library_${moduleName(id)?.toLowerCase()}`);
  const used = new Set<string>();
  for (const id of [...files.filter(isAlone), ...files.filter((id) => !isAlone(id))]) {
    const stem = isAlone(id) ? short(id) : spell(id.replace(/^(\.\.\/)+/, ""));
    let name = stem;
    for (let number = 2; used.has(name.toLowerCase()); number++) name = `${stem}_${number}`;
    used.add(name.toLowerCase());
    names.set(id, name);
  }
  return names;
}
