import { BUILTIN_OPERATIONS, BUILTIN_TYPES } from "../ir/declaration.ts";
import type { Name } from "../ir/name.ts";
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

export type ScopeEntry = {
  readonly [In in Namespace]: { readonly namespace: In; readonly text: string; readonly meaning: Meanings[In] };
}[Namespace];

/** The top-level names that an item can see. Every answer is plain data, so a cache can record and compare it. */
export interface Scope {
  find<In extends Namespace>(namespace: In, text: string): Meanings[In] | null;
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

const BUILTIN_ENTRIES: readonly ScopeEntry[] = [
  ...(Object.keys(PRIMITIVES) as Primitive[])
    .filter((primitive) => !PRIMITIVES[primitive].internal)
    .map(
      (primitive): ScopeEntry => ({ namespace: "value", text: primitive, meaning: { kind: "primitive", primitive } }),
    ),
  { namespace: "value", text: "infinity", meaning: { kind: "float", text: "Infinity" } },
  { namespace: "value", text: "neg_infinity", meaning: { kind: "float", text: "-Infinity" } },
  { namespace: "value", text: "nan", meaning: { kind: "float", text: "NaN" } },
  ...BUILTIN_TYPES.filter(({ name }) => name.text !== "cell").map(({ name }) => globalEntry("type", name)),
  ...BUILTIN_OPERATIONS.map(({ name }) => globalEntry("operation", name)),
];

export function globalEntry(namespace: "value" | "type" | "operation", name: Name): ScopeEntry {
  return { namespace, text: name.text, meaning: { kind: "global", name } };
}

/** A scope that starts with the built-in names. Later entries hide earlier ones. */
export function createScope(): FileScope {
  const tables: { readonly [In in Namespace]: Map<string, Meanings[In]> } = {
    value: new Map(),
    type: new Map(),
    construct: new Map(),
    field: new Map(),
    operation: new Map(),
  };
  const declared = new Set<string>();
  function add<In extends Namespace>(namespace: In, text: string, meaning: Meanings[In]): void {
    tables[namespace].set(text, meaning);
  }
  function include(entries: readonly ScopeEntry[]): void {
    for (const { namespace, text, meaning } of entries) add(namespace, text, meaning);
  }
  include(BUILTIN_ENTRIES);
  return {
    find: (namespace, text) => tables[namespace].get(text) ?? null,
    isDeclaredHere: (namespace, text) => declared.has(`${namespace} ${text}`),
    names: (namespace) => [...tables[namespace].keys()],
    include,
    declare(entries) {
      include(entries);
      for (const { namespace, text, meaning } of entries) {
        if (namespace !== "value" && meaning.kind !== "broken") declared.add(`${namespace} ${text}`);
      }
    },
  };
}
