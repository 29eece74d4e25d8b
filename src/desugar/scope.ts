import { BUILTIN_OPERATIONS, BUILTIN_TYPES } from "../ir/declaration.ts";
import { SLEEP } from "../ir/module.ts";
import type { ModuleId, Name } from "../ir/name.ts";
import { PRIMITIVES, type Primitive } from "../ir/primitive.ts";

/** A name whose definition has been reported as wrong. Using it is no further error. */
export interface Broken {
  readonly kind: "broken";
}

export const BROKEN: Broken = { kind: "broken" };

interface Global {
  readonly kind: "global";
  readonly name: Name;
}

/** A constructor or a field, by its place in its type's declaration. */
interface Member {
  readonly kind: "member";
  readonly type: Name;
  readonly index: number;
  /** The records declared before that also have this field, the latest first. */
  readonly shares?: readonly Name[];
}

/** What a name can stand for in each namespace. */
export interface Meanings {
  readonly value:
    | Global
    | { readonly kind: "primitive"; readonly primitive: Primitive }
    | { readonly kind: "float"; readonly text: "Infinity" | "-Infinity" | "NaN" }
    | Broken;
  readonly type: Global | Broken;
  readonly construct: Member | Broken;
  readonly field: Member | Broken;
  readonly operation: Global | Broken;
}

export type Namespace = keyof Meanings;

/** Why other files cannot use a name that `module` has. */
interface Hidden {
  readonly kind: "private" | "opaque";
  readonly module: ModuleId;
}

export type ScopeEntry = { readonly hidden?: Hidden } & {
  readonly [In in Namespace]: { readonly namespace: In; readonly text: string; readonly meaning: Meanings[In] };
}[Namespace];

/** Why a name was not found. */
export type Absence =
  | Hidden
  /** The qualifier `text` is no module, or is one that can only be copied. */
  | { readonly kind: "module"; readonly text: string; readonly known: readonly string[] }
  | { readonly kind: "parameters"; readonly text: string; readonly parameters: readonly string[] }
  /** It has no qualifier, and a module that `as` has named here has it. */
  | { readonly kind: "unqualified"; readonly alias: string }
  /** Its module has no such name. */
  | { readonly kind: "member"; readonly known: readonly string[] };

/** The top-level names that an item can see. Every answer is plain data, so a cache can record and compare it. */
export interface Scope {
  /** `text` may be qualified, as "Json.parse" is. */
  find<In extends Namespace>(namespace: In, text: string): Meanings[In] | null;
  /** Asked only to word an error. Null when there is no more to say than that the name is unknown. */
  absence(namespace: Namespace, text: string): Absence | null;
  /** Whether this very file has declared the name, even if a used file has hidden it since. */
  isDeclaredHere(namespace: Namespace, text: string): boolean;
  /** Asked only to suggest a name in an error. */
  names(namespace: Namespace): readonly string[];
}

interface FileScope extends Scope {
  /** Adds what an item of this file binds. */
  declare(entries: readonly ScopeEntry[]): void;
  /** Adds what the library or a used file binds. */
  include(entries: readonly ScopeEntry[]): void;
}

const PUBLIC_TYPES: readonly string[] = ["int", "float", "bool", "string", "unit", "empty", "list", "array"];

const builtinEntries = (withInternals: boolean): readonly ScopeEntry[] => [
  ...(Object.keys(PRIMITIVES) as Primitive[])
    .filter((primitive) => withInternals || !PRIMITIVES[primitive].internal)
    .map(
      (primitive): ScopeEntry => ({ namespace: "value", text: primitive, meaning: { kind: "primitive", primitive } }),
    ),
  { namespace: "value", text: "infinity", meaning: { kind: "float", text: "Infinity" } },
  { namespace: "value", text: "neg_infinity", meaning: { kind: "float", text: "-Infinity" } },
  { namespace: "value", text: "nan", meaning: { kind: "float", text: "NaN" } },
  ...BUILTIN_TYPES.filter(({ name }) => withInternals || PUBLIC_TYPES.includes(name.text)).map(({ name }) =>
    globalEntry("type", name),
  ),
  ...BUILTIN_OPERATIONS.filter(({ name }) => name.key !== SLEEP.key).map(({ name }) => globalEntry("operation", name)),
];

const FOR_PROGRAMS = builtinEntries(false);
const FOR_LIBRARY = builtinEntries(true);

export function globalEntry(namespace: "value" | "type" | "operation", name: Name): ScopeEntry {
  return { namespace, text: name.text, meaning: { kind: "global", name } };
}

/** A scope that starts with the built-in names, which for the library include the internal ones. Later entries hide earlier ones. */
export function createScope(forLibrary = false): FileScope {
  const tables: { readonly [In in Namespace]: Map<string, Meanings[In]> } = {
    value: new Map(),
    type: new Map(),
    construct: new Map(),
    field: new Map(),
    operation: new Map(),
  };
  const declared: Readonly<Record<Namespace, Set<string>>> = {
    value: new Set(),
    type: new Set(),
    construct: new Set(),
    field: new Set(),
    operation: new Set(),
  };
  function add<In extends Namespace>(namespace: In, text: string, meaning: Meanings[In]): void {
    tables[namespace].set(text, meaning);
  }
  function include(entries: readonly ScopeEntry[]): void {
    for (const { namespace, text, meaning } of entries) add(namespace, text, meaning);
  }
  include(forLibrary ? FOR_LIBRARY : FOR_PROGRAMS);
  return {
    find: (namespace, text) => tables[namespace].get(text) ?? null,
    absence: () => null,
    isDeclaredHere: (namespace, text) => declared[namespace].has(text),
    names: (namespace) => [...tables[namespace].keys()],
    include,
    declare(entries) {
      include(entries);
      for (const { namespace, text, meaning } of entries) {
        if (namespace !== "value" && meaning.kind !== "broken") declared[namespace].add(text);
      }
    },
  };
}
