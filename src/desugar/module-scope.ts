// What each module can see: the library, then whatever it has used and declared so far, later names hiding earlier.
import { nth, present } from "../invariant.ts";
import { isLibraryCode, isTaskModule, SLEEP } from "../ir/module.ts";
import { LIBRARY, type ModuleId } from "../ir/name.ts";
import { splitPath } from "../syntax/path.ts";
import {
  type Absence,
  BROKEN,
  createScope,
  globalEntry,
  type Meanings,
  type Namespace,
  type Scope,
  type ScopeEntry,
} from "./scope.ts";

export interface ModuleScope extends Scope {
  declare(entries: readonly ScopeEntry[]): void;
  /** `#use`, perhaps with `as`. Null stands for a module that could not be used. */
  use(module: ModuleId | null, alias: string | null): void;
  /** The names that can qualify others here. */
  modules(): readonly string[];
  /** The module that "Json" or "Audit.Lines" stands for. */
  module(path: string): ModuleId | null;
  /** The names that can follow that qualifier. */
  members(path: string, namespace: Namespace): readonly string[];
  /** What `as` has called the module here. */
  aliasOf(module: ModuleId): string | undefined;
  /** One scope that goes through the file again, given as it stood before each item declared its names. */
  replay(): Generator<ModuleScope, void>;
}

/** The library's modules, which are checked only once a program mentions them. */
export interface LibraryModules {
  readonly names: readonly string[];
  /** Null when there is none of that name. */
  load(name: string): ModuleId | null;
}

interface Alias {
  readonly namespace: "module";
  readonly text: string;
  readonly module: ModuleId | null;
}

type Entry = ScopeEntry | Alias;

/** What a module gives to its users. */
interface Offer {
  readonly module: ModuleId;
  readonly parameters: readonly string[];
  /** For a plain `#use`: its own names and those of the files that it uses, in order. */
  entries(): readonly Entry[];
  /** For `as`: its own names alone. Only the library can use those that are `hidden`. */
  own(): ReadonlyMap<string, ScopeEntry>;
  /** How many files it has used without `as`. */
  plainUses: number;
  readonly aliases: Map<string, ModuleId | null>;
  readonly legible: boolean;
  /** A file is missing, so an unknown name may well be one of its names, and is not reported. */
  incomplete: boolean;
}

/** Two used files may share a third. Keeping each entry once, where it last stands, stops diamonds from doubling. */
function withoutRepeats(entries: readonly Entry[]): Entry[] {
  return [...new Set(entries.toReversed())].reverse();
}

function keyOf(namespace: Namespace, text: string): string {
  return `${namespace} ${text}`;
}

/** What an item declares, or a `#use` with the entries that it brings. */
type Change =
  | readonly ScopeEntry[]
  | { readonly id: ModuleId | null; readonly alias: string | null; readonly entries: readonly Entry[] };

function ownNames(module: ModuleId, history: readonly Change[]): Map<string, ScopeEntry> {
  const own = new Map<string, ScopeEntry>();
  if (isTaskModule(module)) own.set(keyOf("operation", SLEEP.text), globalEntry("operation", SLEEP));
  for (const change of history) {
    for (const entry of "id" in change ? [] : change) {
      const key = keyOf(entry.namespace, entry.text);
      // A private definition takes nothing away from other files.
      if (!entry.hidden || !own.has(key)) own.set(key, entry);
    }
  }
  return own;
}

export type OpenScope = (module: ModuleId, legible: boolean, parameters: readonly string[]) => ModuleScope;

/** Opens the scopes of one program, each module's after those of the modules that it uses. */
export function moduleScopes(library: LibraryModules): OpenScope {
  const offers = new Map<ModuleId, Offer>();
  const offerOf = (id: ModuleId): Offer => present(offers.get(id), `scope of ${id}`);

  function open(module: ModuleId, legible: boolean, parameters: readonly string[], isReplay = false): ModuleScope {
    const trusted = isLibraryCode(module);
    const scope = createScope(trusted);
    const aliases = new Map<string, ModuleId | null>();
    const withheld = new Map<string, Absence>();
    const history: Change[] = [];
    let applied = 0;
    let table: Map<string, ScopeEntry> | null = null;
    let offered: readonly Entry[] | null = null;
    const own = (): ReadonlyMap<string, ScopeEntry> => (table ??= ownNames(module, history));
    const offer: Offer = {
      module,
      parameters,
      entries: () => (offered ??= history.flatMap((change) => ("id" in change ? change.entries : change))),
      own,
      plainUses: 0,
      aliases: new Map(),
      legible,
      incomplete: !legible,
    };
    const isVisible = (entry: ScopeEntry): boolean => trusted || !entry.hidden;

    function include(entries: readonly Entry[]): void {
      const visible: ScopeEntry[] = [];
      for (const entry of entries) {
        if (entry.namespace === "module") aliases.set(entry.text, entry.module);
        else if (isVisible(entry)) visible.push(entry);
        else if (entry.hidden) withheld.set(keyOf(entry.namespace, entry.text), entry.hidden);
      }
      scope.include(visible);
    }

    /** The tables are filled only when a question needs them: after an edit, most files are asked none. */
    function current(): Scope {
      for (; applied < history.length; applied++) {
        const change = nth(history, applied);
        if ("id" in change) include(change.entries);
        else scope.declare(change);
      }
      return scope;
    }

    /** Null when it has been reported as wrong. */
    function follow(path: readonly string[]): Offer | Absence | null {
      current();
      let found: Offer | null = null;
      for (const text of path) {
        const table: Offer["aliases"] = found?.aliases ?? aliases;
        const id: ModuleId | null = table.has(text) ? (table.get(text) ?? null) : found ? null : library.load(text);
        if (id === null) {
          if (table.has(text) || (found ? !found.legible : offer.incomplete)) return null;
          return { kind: "module", text, known: [...(found ? [] : library.names), ...table.keys()] };
        }
        found = offerOf(id);
        if (found.parameters.length > 0) return { kind: "parameters", text, parameters: found.parameters };
      }
      return found;
    }

    function named(path: string): Offer | null {
      const found = follow(path.split("."));
      return found && "own" in found ? found : null;
    }

    function members(from: Offer | null, namespace: Namespace): string[] {
      const entries = [...(from?.own().values() ?? [])];
      return entries.filter((entry) => entry.namespace === namespace && isVisible(entry)).map(({ text }) => text);
    }

    function find<In extends Namespace>(namespace: In, text: string): Meanings[In] | null {
      const plain = current().find(namespace, text);
      if (plain) return plain;
      const { modules, name } = splitPath(text);
      if (modules.length === 0) return offer.incomplete ? BROKEN : null;
      const from = follow(modules);
      if (from && !("own" in from)) return null;
      if (!from?.legible) return BROKEN;
      const entry = from.own().get(keyOf(namespace, name));
      return entry && isVisible(entry) ? (entry.meaning as Meanings[In]) : null;
    }

    function absence(namespace: Namespace, text: string): Absence | null {
      const { modules, name } = splitPath(text);
      current();
      if (modules.length === 0) {
        const alias = [...aliases.keys()].findLast((each) => members(named(each), namespace).includes(text));
        return withheld.get(keyOf(namespace, text)) ?? (alias ? { kind: "unqualified", alias } : null);
      }
      const from = follow(modules);
      if (!from || !("own" in from)) return from;
      return from.own().get(keyOf(namespace, name))?.hidden ?? { kind: "member", known: members(from, namespace) };
    }

    if (module !== LIBRARY) include(offers.get(LIBRARY)?.entries() ?? []);
    if (isTaskModule(module)) include([globalEntry("operation", SLEEP)]);
    // To a program, the library's private names are simply not there.
    withheld.clear();
    if (!isReplay) offers.set(module, offer);
    const currentAliases = (): typeof aliases => {
      current();
      return aliases;
    };
    return {
      find,
      absence,
      isDeclaredHere: (namespace, text) => current().isDeclaredHere(namespace, text),
      names: (namespace) => current().names(namespace),
      modules: () => [...new Set([...library.names, ...currentAliases().keys()])],
      module: (path) => named(path)?.module ?? null,
      members: (path, namespace) => members(named(path), namespace),
      aliasOf: (id) => [...currentAliases()].findLast(([, each]) => each === id)?.[0],
      *replay() {
        const again = open(module, legible, parameters, true);
        for (const step of history) {
          if ("id" in step) again.use(step.id, step.alias);
          else {
            yield again;
            again.declare(step);
          }
        }
      },
      declare(entries) {
        history.push(entries);
        table = null;
        offered = null;
      },
      use(id, alias) {
        let entries: readonly Entry[];
        if (alias === null) {
          const used = id === null ? null : offerOf(id);
          offer.incomplete ||= used?.incomplete ?? true;
          offer.plainUses++;
          entries = used && used.plainUses > 1 ? withoutRepeats(used.entries()) : (used?.entries() ?? []);
        } else {
          offer.aliases.set(alias, id);
          entries = [{ namespace: "module", text: alias, module: id }];
        }
        history.push({ id, alias, entries });
        offered = null;
      },
    };
  }

  return open;
}
