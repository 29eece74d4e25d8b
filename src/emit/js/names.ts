// Names in the output. Each is a function of what it names, so cached code never needs renaming:
//   xs        a local, which has no `$`          $save      the runtime's
//   sum$      a top-level value                  sum$2      the third of that name
//   map$_lib  the library's                      sum$$go    something that `sum$` needs

import { isCopy, isLibrary, moduleName } from "../../ir/module.ts";
import { BUILTIN, LIBRARY, type ModuleId, type Name } from "../../ir/name.ts";
import type { Global } from "../../lower/form.ts";
import { type Js, quote, runtimeReference } from "./tree.ts";

const RESERVED: ReadonlySet<string> = new Set(
  `arguments async await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield Infinity Math NaN String`.split(
    /\s+/,
  ),
);

const SYMBOLS = "'_!$%&*+-./:<=>?@^|~";
const SPELLINGS = "pr us ex dl pc am st pl mi dt sl co lt eq gt qu at ca ba ti".split(" ");

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

export function isReserved(text: string): boolean {
  return RESERVED.has(text);
}

function stem(text: string): string {
  if (isIdentifier(text)) return text;
  const spell = (char: string): string => `_${SPELLINGS[SYMBOLS.indexOf(char)] ?? `${char.charCodeAt(0)}_`}`;
  return `$${text.replace(/[^A-Za-z0-9]/g, spell)}`;
}

/** FNV-1a. */
export function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  return (sum >>> 0).toString(36);
}

/** Tells what comes from `module` from what belongs to `home`. */
function origin(module: ModuleId, home: ModuleId | null): string {
  if (module === LIBRARY || module === BUILTIN) return "_lib";
  // A copy's code stands among that of its home, and a library module's among that of any file.
  if (isLibrary(module) && !isCopy(module)) return `_lib_${moduleName(module)}`;
  if (module === home && !isCopy(module)) return "";
  return `_${module.replace(/^.*\/|\.eff$|[^A-Za-z0-9]/g, "")}_${hash(module)}`;
}

export function globalName({ name, role }: Global, home: ModuleId): string {
  const variant = role === "main" ? "" : role;
  return `${stem(name.text)}$${name.index || ""}${variant}${origin(name.module, role === "mapper" ? null : home)}`;
}

export function declarationName(kind: "operation" | "type" | "export", name: Name, home: ModuleId): string {
  return `${stem(name.text)}$${kind === "operation" ? "op" : kind}${origin(name.module, home)}`;
}

export function globalReference(global: Global, home: ModuleId): Js {
  return { kind: "reference", text: globalName(global, home), need: { kind: "global", global } };
}

export function declarationReference(kind: "operation" | "type", name: Name, home: ModuleId): Js {
  if (name.module === BUILTIN) return runtimeReference(name.text);
  return { kind: "reference", text: declarationName(kind, name, home), need: { kind, name } };
}

export function weakReference(id: string): Js {
  return { kind: "reference", text: `shape$_${hash(id)}`, need: { kind: "weak", id } };
}

export function tagReference(tag: string): Js {
  return { kind: "reference", text: `${stem(tag)}$tag`, need: { kind: "tag", tag } };
}

/** A key in an object literal, where a plain `__proto__` would set the prototype. */
export function propertyKey(text: string): string {
  if (text === "__proto__") return `[${quote(text)}]`;
  return isIdentifier(text) ? text : quote(text);
}

export function propertyAccess(text: string): string {
  return isIdentifier(text) ? `.${text}` : `[${quote(text)}]`;
}

/** Makes names that differ from each other and from reserved words, as close as it can to those asked for. */
export function createNamer(fallback: string): (wanted: string) => string {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return (wanted) => {
    const written = wanted.replaceAll("'", "_");
    const base = isIdentifier(written) ? written : fallback;
    let count = counts.get(base) ?? 1;
    let name = base;
    while (taken.has(name) || isReserved(name)) name = `${base}${++count}`;
    counts.set(base, count);
    taken.add(name);
    return name;
  };
}
