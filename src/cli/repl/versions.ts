// The files of a REPL. Values that have been computed rely on the text that they came from, so a module's text never
// changes: a file that has been edited becomes another module, with a version in its id.
import type { Host, Reading } from "../../driver/host.ts";
import type { ModuleId } from "../../ir/name.ts";

const TYPED = "repl";

export interface Versions extends Host {
  /** A new module for typed phrases. It stands in the current folder. */
  create(): ModuleId;
  write(id: ModuleId, text: string): void;
  /** Makes later `#use`s find the files that have been edited, and those that use them, as they are now. */
  refresh(): void;
}

export function withoutVersions(text: string): string {
  return text.replace(/<version \d+>/g, "");
}

function isSame(left: Reading, right: Reading): boolean {
  return (
    left.kind === "source" && right.kind === "source" && Buffer.from(left.source).equals(Buffer.from(right.source))
  );
}

export function versionedHost(disk: Host): Versions {
  const typed = new Map<ModuleId, string>();
  const readings = new Map<ModuleId, Reading>();
  const resolved = new Map<ModuleId, Map<string, ModuleId>>();
  const latest = new Map<string, ModuleId>();
  let count = 0;
  const versioned = (path: string): ModuleId => `${path}<version ${++count}>`;
  const isCurrent = (id: ModuleId): boolean => (latest.get(withoutVersions(id)) ?? id) === id;

  return {
    create: () => versioned(TYPED),
    write: (id, text) => void typed.set(id, text),
    resolve(from, path) {
      if (typed.has(path)) return path;
      const known = resolved.get(from) ?? new Map<string, ModuleId>();
      const file = known.get(path) ?? disk.resolve(withoutVersions(from), path);
      const id = known.get(path) ?? latest.get(file) ?? file;
      resolved.set(from, known.set(path, id));
      return id;
    },
    read(id) {
      const source = typed.get(id);
      if (source !== undefined) return { kind: "source", source };
      const reading = readings.get(id) ?? disk.read(withoutVersions(id));
      if (reading.kind === "source") readings.set(id, reading);
      return reading;
    },
    refresh() {
      const current = [...readings].filter(([id]) => isCurrent(id));
      const stale = new Set(current.flatMap(([id, was]) => (isSame(was, disk.read(withoutVersions(id))) ? [] : id)));
      // A set's iterator also visits what is added meanwhile.
      for (const id of stale) {
        latest.set(withoutVersions(id), versioned(withoutVersions(id)));
        for (const [user] of current) if ([...(resolved.get(user)?.values() ?? [])].includes(id)) stale.add(user);
      }
    },
  };
}
