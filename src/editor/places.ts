// From offsets in a file to items and the names in them, and back.
import type { ModuleScope } from "../desugar/module-scope.ts";
import type { Offsets } from "../diagnostics/problem.ts";
import type { CheckedModule, Program } from "../driver/program.ts";
import type { SourceItem } from "../driver/sources.ts";
import type { ModuleId } from "../ir/name.ts";
import type { ItemSyntax, Tokens } from "../syntax/ast.ts";
import { allTokens, offsetsOf } from "../syntax/item.ts";
import { makeOutline, type Occurrence, type Outline } from "./outline.ts";

/** An item of a checked program. */
export interface Place {
  readonly program: Program;
  readonly module: CheckedModule;
  readonly source: SourceItem;
}

export interface Mention extends Place {
  readonly occurrence: Occurrence;
}

export interface Range extends Offsets {
  readonly module: ModuleId;
}

export interface Edit extends Range {
  readonly text: string;
}

export function rangeOf({ module, source }: Place, tokens?: Tokens): Range {
  return { module: module.id, ...offsetsOf(source.item, tokens) };
}

export function tokenRange(place: Place, token: number): Range {
  return rangeOf(place, { from: token, to: token });
}

export function textOf(place: Place, tokens?: Tokens): string {
  const { start, end } = rangeOf(place, tokens);
  return place.module.file.parsed.text.slice(start, end);
}

/** Empty beyond the item. */
export function tokenText(place: Place, token: number): string {
  return token < 0 || token > allTokens(place.source.item).to ? "" : textOf(place, { from: token, to: token });
}

/** For a broken item, as much as could be read. */
export function syntaxOf({ source: { item } }: Place): ItemSyntax {
  return item.syntax.kind === "broken" ? (item.syntax.partial ?? item.syntax) : item.syntax;
}

/** Remembers a result for as long as its key lives. Keys are immutable, so no result goes stale. */
export function memoize<Key extends object, Result>(): (key: Key, compute: () => Result) => Result {
  const results = new WeakMap<Key, { readonly result: Result }>();
  return (key, compute) => {
    const known = results.get(key) ?? { result: compute() };
    results.set(key, known);
    return known.result;
  };
}

const outlines = memoize<ItemSyntax, Outline>();

export function outlineOf(place: Place): Outline {
  const { syntax } = place.source.item;
  return outlines(syntax, () => makeOutline(syntax, (token) => tokenText(place, token)));
}

export function placesOf(program: Program, id: ModuleId): Place[] {
  const module = program.moduleOf(id);
  return module ? module.file.items.map((source) => ({ program, module, source })) : [];
}

/** The items that have some of the range, or touch it. */
export function placesIn(program: Program, { module, start, end }: Range): Place[] {
  return placesOf(program, module).filter((place) => place.source.item.start <= end && rangeOf(place).end >= start);
}

/** The name at the offset, or else the one that ends there. Of `{ x }` it is the variable. */
export function mentionAt(program: Program, module: ModuleId, offset: number): Mention | null {
  const touching = placesIn(program, { module, start: offset, end: offset }).flatMap((place) =>
    outlineOf(place).occurrences.flatMap((occurrence) => {
      const { start, end } = tokenRange(place, occurrence.token);
      return start <= offset && offset <= end ? [{ ...place, occurrence }] : [];
    }),
  );
  return touching.at(-1) ?? null;
}

/** Each item with the scope that it had, which holds only until the next is asked for. */
export function* scopesOf(program: Program, id: ModuleId): Generator<readonly [Place, ModuleScope], void> {
  const places = placesOf(program, id).reverse();
  for (const scope of program.moduleOf(id)?.scope.replay() ?? []) {
    const place = places.pop();
    if (place) yield [place, scope];
  }
}

export function scopeAt({ program, module, source }: Place): ModuleScope {
  for (const [place, scope] of scopesOf(program, module.id)) if (place.source === source) return scope;
  return module.scope;
}

/** Takes edits of one file that do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const edit of edits.toSorted((left, right) => left.start - right.start)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
