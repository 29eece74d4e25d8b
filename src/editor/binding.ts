// From the use of a name to its binding, wherever that is.
import type { ModuleScope } from "../desugar/module-scope.ts";
import type { Meanings, Namespace } from "../desugar/scope.ts";
import type { CheckedModule, Program } from "../driver/program.ts";
import type { SourceFile, SourceItem } from "../driver/sources.ts";
import type { ModuleId, Name } from "../ir/name.ts";
import { type Pattern, subpatterns } from "../ir/pattern.ts";
import { visitDefinition } from "../ir/traverse.ts";
import type { Tokens } from "../syntax/ast.ts";
import { splitPath } from "../syntax/path.ts";
import type { Occurrence } from "./outline.ts";
import { type Mention, memoize, outlineOf, type Place, placesOf, syntaxOf } from "./places.ts";
import { definitionsOf } from "./typing.ts";

type Bindings = readonly { readonly source: SourceItem; readonly occurrence: Occurrence }[];

export function isBinding({ binder, token }: Occurrence): boolean {
  return binder === token;
}

export function topLevelBindings(place: Place): Occurrence[] {
  return outlineOf(place).occurrences.filter((each) => isBinding(each) && !each.visible);
}

/** A copy stands for its original. */
export function originalOf(program: Program, id: ModuleId | null): CheckedModule | undefined {
  const module = id === null ? undefined : program.moduleOf(id);
  return module && program.moduleOf(module.source);
}

const indexes = memoize<SourceFile, Map<string, Bindings>>();

/** A module's own top-level bindings of one name, in order. */
function bindingsIn(program: Program, id: ModuleId | null, namespace: string, text: string): Mention[] {
  const module = originalOf(program, id);
  if (!module) return [];
  const index = indexes(module.file, () => {
    const found = new Map<string, Bindings>();
    for (const place of placesOf(program, module.id)) {
      for (const occurrence of topLevelBindings(place)) {
        const key = `${occurrence.namespace} ${occurrence.word.text}`;
        found.set(key, [...(found.get(key) ?? []), { source: place.source, occurrence }]);
      }
    }
    return found;
  });
  return (index.get(`${namespace} ${text}`) ?? []).map((each) => ({ program, module, ...each }));
}

export function memberBinding(program: Program, namespace: Namespace, type: Name, text: string): Mention | null {
  const bindings = bindingsIn(program, type.module, namespace, text);
  return bindings.find(({ occurrence }) => occurrence.owner?.name.text === type.text) ?? null;
}

/** Null for what is built in. `text` is unqualified. */
export function bindingOfMeaning(
  program: Program,
  namespace: Namespace,
  text: string,
  meaning: Meanings[Namespace],
): Mention | null {
  if (meaning.kind === "member") return memberBinding(program, namespace, meaning.type, text);
  if (!("name" in meaning)) return null;
  const bindings = bindingsIn(program, meaning.name.module, namespace, text);
  if (namespace !== "value") return bindings[0] ?? null;
  return bindings.find(({ source }) => source.indices[source.item.binds.indexOf(text)] === meaning.name.index) ?? null;
}

/** For what a scope does not trace to its place: the latest binding above, here or in the files that are used. */
function latestBinding(mention: Mention, scope: ModuleScope): Mention | null {
  const { program, module, source, occurrence } = mention;
  const { modules, name } = splitPath(occurrence.word.text);
  const find = (id: ModuleId | null): Mention[] => bindingsIn(program, id, occurrence.namespace, name);
  if (modules.length > 0) return find(scope.module(modules.join("."))).at(-1) ?? null;
  const own = find(module.id).findLast((each) => each.source.item.start < source.item.start);
  if (own) return own;
  const used = new Set(module.uses.toReversed());
  for (const id of used) {
    const meant = scope.module(name);
    const found = find(id).findLast(
      (each) => occurrence.namespace !== "module" || each.module.scope.module(name) === meant,
    );
    if (found) return found;
    for (const further of program.moduleOf(id)?.uses ?? []) used.add(further);
  }
  return null;
}

/** The type that inference chose for the record at that span, which matters where records share a field. */
function recordTypeAt(place: Place, { from, to }: Tokens): Name | null {
  let found: Name | null = null;
  const test = (term: { readonly at: Tokens; readonly type: Name }): void => {
    if (term.at.from === from && term.at.to === to) found = term.type;
  };
  const search = (pattern: Pattern): void => {
    if (pattern.kind === "record") test(pattern);
    for (const part of subpatterns(pattern)) search(part);
  };
  for (const { desugared } of definitionsOf(place)) {
    visitDefinition(desugared.definition, {
      value: (value) => value.kind === "record" && test(value),
      step: (step) => step.kind === "unpack" && search(step.pattern),
      computation(computation) {
        for (const { pattern } of computation.kind === "match" ? computation.cases : []) search(pattern);
      },
    });
  }
  return found;
}

/** `scope` is that of the mention's item. Null for a name that is built in or unknown, and for a library module. */
export function bindingOf(mention: Mention, scope: ModuleScope): Mention | null {
  const { program, occurrence } = mention;
  const { namespace, word, binder, record } = occurrence;
  if (binder !== null) {
    const own = outlineOf(mention).occurrences.find((each) => each.token === binder && each.namespace === namespace);
    return own ? { ...mention, occurrence: own } : null;
  }
  if (namespace === "module") return latestBinding(mention, scope);
  if (namespace === "parameter") {
    const syntax = syntaxOf(mention);
    const copy = syntax.kind === "#use" && syntax.alias ? scope.module(syntax.alias.text) : null;
    return bindingsIn(program, copy, "type", word.text)[0] ?? null;
  }
  const { name } = splitPath(word.text);
  const meaning = scope.find(namespace, word.text);
  const chosen = record && recordTypeAt(mention, record);
  if (chosen) return memberBinding(program, namespace, chosen, name);
  if (meaning?.kind === "broken") return latestBinding(mention, scope);
  return meaning && bindingOfMeaning(program, namespace, name, meaning);
}
