// A file's text and items, and the names that its items keep across edits.

import { digest } from "../cache/fingerprint.ts";
import { createLocator, type Locator } from "../diagnostics/locator.ts";
import type { Offsets, Problem } from "../diagnostics/problem.ts";
import { nth } from "../invariant.ts";
import type { ModuleId } from "../ir/name.ts";
import { parse } from "../pipeline.ts";
import type { ItemSyntax } from "../syntax/ast.ts";
import { decode } from "../syntax/decode.ts";
import type { Item, ParsedFile } from "../syntax/item.ts";
import { faultProblem } from "./faults.ts";

export interface SourceItem {
  /** Has the form of a name's key. It survives moving the item and editing others, and for a `let`, editing its body. */
  readonly id: string;
  readonly item: Item;
  /** For each name that it binds, how many earlier items bind it. */
  readonly indices: readonly number[];
}

export interface SourceFile {
  readonly id: ModuleId;
  readonly parsed: ParsedFile;
  /** False when the text could not be decoded, so that what it defines is unknown. */
  readonly legible: boolean;
  /** Those up to and including the first `#quit`. */
  readonly items: readonly SourceItem[];
  readonly byId: Pick<ReadonlyMap<string, SourceItem>, "get" | "has">;
  readonly problems: readonly Problem<Offsets>[];
  readonly locator: Locator;
}

export type ReadSource = (id: ModuleId, source: string | Uint8Array) => SourceFile;

/** Searching the text for a token spares most files a walk over their items. */
export function mayHold(file: SourceFile, token: string): boolean {
  return file.parsed.text.includes(token);
}

function counter(): (text: string) => number {
  const counts = new Map<string, number>();
  return (text) => {
    const count = counts.get(text) ?? 0;
    counts.set(text, count + 1);
    return count;
  };
}

function unparsed(text: string, problem: Problem<Offsets>): ParsedFile {
  return { text, items: [], comments: [], problems: [problem], documentation: {} };
}

function parseOrFault(text: string, previous: ParsedFile | undefined): ParsedFile {
  try {
    return parse(text, previous);
  } catch (error) {
    return unparsed(text, faultProblem({ start: 0, end: 0 }, error, { verify: false }));
  }
}

function bindsAlike(old: Item, now: Item | undefined): boolean {
  if (old === now || old.syntax === now?.syntax) return true;
  if (old.binds.length !== now?.binds.length) return false;
  return old.binds.length > 0 ? old.binds.every((text, at) => text === now.binds[at]) : old.content === now.content;
}

/** Null unless each item has the id of the one that stood in its place. */
function identifyAsBefore(previous: SourceFile, items: readonly Item[]): SourceItem[] | null {
  const old = previous.parsed.items;
  if (old.length !== items.length || !old.every((item, at) => bindsAlike(item, items[at]))) return null;
  return previous.items.map((source, at) => {
    const item = nth(items, at);
    return item === old[at] ? source : { id: source.id, item, indices: source.indices };
  });
}

function placesOf(items: readonly SourceItem[]): ReadonlyMap<string, number> {
  const places = new Map<string, number>();
  for (let at = 0; at < items.length; at++) places.set(nth(items, at).id, at);
  return places;
}

/** Remembers each file, so that an unchanged one costs a comparison and an edited one is parsed only in part. */
export function sourceReader(): ReadSource {
  const files = new Map<ModuleId, { readonly file: SourceFile; readonly places: ReadonlyMap<string, number> }>();
  const ids = new WeakMap<ItemSyntax, { readonly stem: string; readonly count: number; readonly id: string }>();

  function identify(module: ModuleId, items: readonly Item[]): SourceItem[] {
    const earlier = counter();
    const found: SourceItem[] = [];
    for (const item of items) {
      const indices = item.binds.map(earlier);
      const known = ids.get(item.syntax);
      const stem = known?.stem ?? item.binds[0] ?? `#${digest(item.content)}`;
      const count = indices[0] ?? earlier(stem);
      const id = known?.count === count ? known.id : `${stem} ${count} ${module}`;
      if (id !== known?.id) ids.set(item.syntax, { stem, count, id });
      found.push({ id, item, indices });
      if (item.syntax.kind === "#quit") break;
    }
    return found;
  }

  return (id, source) => {
    const { text, problem } = decode(source);
    const last = files.get(id);
    const previous = last?.file.legible ? last.file : undefined;
    if (previous && !problem && previous.parsed.text === text) return previous;
    const parsed = problem ? unparsed(text, problem) : parseOrFault(text, previous?.parsed);
    const alike = previous && identifyAsBefore(previous, parsed.items);
    const items = alike ?? identify(id, parsed.items);
    const places = alike && last ? last.places : placesOf(items);
    const byId: SourceFile["byId"] = { has: (item) => places.has(item), get: (item) => items[places.get(item) ?? -1] };
    const file = {
      id,
      parsed,
      legible: !problem,
      items,
      byId,
      problems: parsed.problems,
      locator: createLocator(id, text),
    };
    files.set(id, { file, places });
    return file;
  };
}
