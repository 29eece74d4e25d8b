// What each module can see: the library, then whatever it has used and declared so far, later names hiding earlier.
import { present } from "../invariant.ts";
import { LIBRARY, type ModuleId } from "../ir/name.ts";
import { BROKEN, createScope, type Scope, type ScopeEntry } from "./scope.ts";

export interface ModuleScope extends Scope {
  declare(entries: readonly ScopeEntry[]): void;
  /** Null stands for a file that could not be used. */
  use(module: ModuleId | null): void;
}

/** What a module passes on to its users: its own names and those of the files that it uses, in order. */
interface Offer {
  readonly entries: ScopeEntry[];
  /** A file is missing, so an unknown name may well be one of its names, and is not reported. */
  incomplete: boolean;
}

/** Two used files may share a third. Keeping each entry once, where it last stands, stops diamonds from doubling. */
function withoutRepeats(entries: readonly ScopeEntry[]): ScopeEntry[] {
  return [...new Set(entries.toReversed())].reverse();
}

/** Opens the scopes of one program, each module's after those of the modules that it uses. */
export function moduleScopes(): (module: ModuleId, legible: boolean) => ModuleScope {
  const offers = new Map<ModuleId, Offer>();
  return (module, legible) => {
    const scope = createScope();
    scope.include(offers.get(LIBRARY)?.entries ?? []);
    const offer: Offer = { entries: [], incomplete: !legible };
    offers.set(module, offer);
    return {
      find: (namespace, text) => scope.find(namespace, text) ?? (offer.incomplete ? BROKEN : null),
      isDeclaredHere: scope.isDeclaredHere,
      names: scope.names,
      declare(entries) {
        scope.declare(entries);
        for (const entry of entries) offer.entries.push(entry);
      },
      use(id) {
        const used = id === null ? null : present(offers.get(id), `scope of ${id}`);
        offer.incomplete ||= used?.incomplete ?? true;
        const entries = withoutRepeats(used?.entries ?? []);
        scope.include(entries);
        for (const entry of entries) offer.entries.push(entry);
      },
    };
  };
}
