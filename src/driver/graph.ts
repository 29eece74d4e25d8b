// Follows `#use` from the entries, and puts the modules in the order of their evaluation.
import { unlistedFile } from "../diagnostics/module-problems.ts";
import type { Offsets, Problem } from "../diagnostics/problem.ts";
import { missingFile, unreadableFile, useCycle } from "../diagnostics/program-problems.ts";
import type { ModuleId } from "../ir/name.ts";
import { offsetsOf } from "../syntax/item.ts";
import { type Host, normalizeId, type Reading } from "./host.ts";
import { findInPackage, isPackagePath } from "./packages.ts";
import { mayHold, type ReadSource, type SourceFile, type SourceItem } from "./sources.ts";

export interface ModuleNode {
  readonly file: SourceFile;
  /** Those that run: none after a `#quit`, and only the `#use`s when a used file quits first. */
  readonly items: readonly SourceItem[];
  /** By the id of the `#use` item. One that has been reported as wrong is absent. */
  readonly uses: ReadonlyMap<string, ModuleId>;
  readonly problems: readonly Problem<Offsets>[];
  readonly quits: boolean;
}

interface ModuleGraph {
  /** Each after those that it uses. */
  readonly modules: ReadonlyMap<ModuleId, ModuleNode>;
  /** Every file that was read or looked for. */
  readonly files: readonly ModuleId[];
}

interface Visit {
  readonly file: SourceFile;
  /** The `#use` items still to follow, last first. */
  readonly pending: SourceItem[];
  readonly followed: SourceItem[];
  readonly uses: Map<string, ModuleId>;
  readonly problems: Problem<Offsets>[];
}

export function leafModule(file: SourceFile): ModuleNode {
  return { file, items: file.items, uses: new Map(), problems: file.problems, quits: false };
}

export function parametersOf({ file, items }: ModuleNode): string[] {
  if (!mayHold(file, "#")) return [];
  return items.flatMap(({ item: { syntax } }) => (syntax.kind === "#parameter" ? [syntax.name.text] : []));
}

/** The same text and items as another module, whose names and spans are therefore its own. */
export function copyOf({ file, items, uses, quits }: ModuleNode, id: ModuleId): ModuleNode {
  const move = (item: string): string => item.slice(0, -file.id.length) + id;
  const moved = items.map((source) => ({ ...source, id: move(source.id) }));
  return {
    file: { ...file, id, items: moved, byId: new Map(moved.map((source) => [source.id, source])) },
    items: moved,
    uses: new Map([...uses].map(([item, used]) => [move(item), used])),
    problems: [],
    quits,
  };
}

function failure(at: Offsets, path: string, reading: Reading, suggestion: string | null): Problem<Offsets> {
  return reading.kind === "unreadable" ? unreadableFile(at, path, reading.reason) : missingFile(at, path, suggestion);
}

export function loadGraph(host: Host, entries: readonly ModuleId[], readSource: ReadSource): ModuleGraph {
  const modules = new Map<ModuleId, ModuleNode>();
  const files = new Set<ModuleId>();
  /** The chain of uses that led here. It is data, not recursion, since it may be long. */
  const chain: Visit[] = [];
  const depths = new Map<ModuleId, number>();

  function enter(id: ModuleId): Reading {
    files.add(id);
    const reading = host.read(id);
    if (reading.kind !== "source") return reading;
    const file = readSource(id, reading.source);
    const candidates = mayHold(file, "#") ? file.items : [];
    const pending = candidates.filter(({ item }) => item.syntax.kind === "#use" && !item.syntax.isLibrary).reverse();
    depths.set(id, chain.length);
    chain.push({ file, pending, followed: [], uses: new Map(), problems: [...file.problems] });
    return reading;
  }

  function follow(visit: Visit, use: SourceItem): void {
    const { syntax } = use.item;
    if (syntax.kind !== "#use") return;
    visit.followed.push(use);
    const path = syntax.path.text;
    const at = offsetsOf(use.item, syntax.path);
    const beside = host.resolve(visit.file.id, path);
    const isElsewhere = isPackagePath(path) && !modules.has(beside) && host.read(beside).kind !== "source";
    const found = isElsewhere ? findInPackage(host, visit.file.id, path) : null;
    if (found?.kind === "unlisted") {
      visit.problems.push(unlistedFile(at, path, found.name));
      return;
    }
    // The package may yet be installed.
    if (found?.kind === "absent" && path.includes("/")) files.add(normalizeId(`node_modules/${path}`));
    const id = found?.kind === "file" ? found.id : beside;
    const depth = depths.get(id);
    const reading = modules.has(id) || depth !== undefined ? null : enter(id);
    if (depth !== undefined) {
      const circle = chain.slice(depth).map(({ file }) => file.id);
      visit.problems.push(useCycle(at, circle));
    } else if (reading && reading.kind !== "source") {
      const exists = host.read(host.resolve(visit.file.id, `${path}.eff`)).kind === "source";
      visit.problems.push(failure(at, path, reading, exists ? `${path}.eff` : null));
    } else visit.uses.set(use.id, id);
  }

  function advance(visit: Visit): void {
    const { file, followed, uses, problems } = visit;
    const latest = uses.get(followed.at(-1)?.id ?? "");
    const cut = latest !== undefined && modules.get(latest)?.quits === true;
    const next = cut ? undefined : visit.pending.pop();
    if (next) {
      follow(visit, next);
      return;
    }
    const quits = cut || file.items.at(-1)?.item.syntax.kind === "#quit";
    modules.set(file.id, { file, items: cut ? followed : file.items, uses, problems, quits });
    depths.delete(file.id);
    chain.pop();
  }

  for (const id of entries) {
    const reading = modules.has(id) ? null : enter(id);
    if (reading && reading.kind !== "source") {
      const problem = { ...failure({ start: 0, end: 0 }, id, reading, null), hint: null };
      modules.set(id, { ...leafModule(readSource(id, "")), problems: [problem] });
    }
    for (let visit = chain.at(-1); visit; visit = chain.at(-1)) advance(visit);
  }
  return { modules, files: [...files] };
}
