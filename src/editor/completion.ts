import type { Type } from "../core/type.ts";
import type { ModuleScope } from "../desugar/module-scope.ts";
import type { Namespace } from "../desugar/scope.ts";
import type { Program } from "../driver/program.ts";
import { fieldsOf } from "../ir/declaration.ts";
import type { ModuleId, Name } from "../ir/name.ts";
import type { PlainType } from "../ir/plain-type.ts";
import { KEYWORDS, showName } from "../syntax/token.ts";
import { bindingOf, bindingOfMeaning, isBinding, memberBinding, topLevelBindings } from "./binding.ts";
import { type CompletionContext, completionContext } from "./completion-context.ts";
import { builtinText, commentOf, declarationText, localSignature, valueType } from "./describe.ts";
import { type Mention, mentionAt, outlineOf, type Place, placesOf, rangeOf, scopeAt, syntaxOf } from "./places.ts";
import { kindOf, type NameKind } from "./symbols.ts";
import { localType, schemeOf } from "./typing.ts";
import { namesInUse } from "./use-directive.ts";

export interface Completion {
  readonly label: string;
  readonly kind: NameKind | "local" | "keyword";
  /** Its type or declaration. */
  readonly detail: string | null;
  readonly comment: string | null;
}

export interface Completions {
  /** They replace the text from here to the cursor. */
  readonly start: number;
  /** Nearer names first. */
  readonly items: readonly Completion[];
}

function plain(label: string, kind: Completion["kind"]): Completion {
  return { label, kind, detail: null, comment: null };
}

function topLevel(
  program: Program,
  scope: ModuleScope,
  namespace: Namespace,
  modules: readonly string[],
  text: string,
): Completion {
  const path = [...modules, text].join(".");
  const meaning = scope.find(namespace, path);
  const binding = meaning && bindingOfMeaning(program, namespace, text, meaning);
  const detail =
    namespace === "value"
      ? valueType(program, scope.find("value", path), binding, scope)
      : binding
        ? declarationText(binding, true)
        : builtinText(program, namespace, meaning);
  const kind = binding ? kindOf(binding) : meaning?.kind === "primitive" ? "function" : namespace;
  return { label: text, kind, detail, comment: binding && commentOf(binding) };
}

/** The locals in scope after the token numbered `last`, innermost first, and the names that a `let rec` is defining. */
function locals(place: Place, { before }: CompletionContext): Completion[] {
  const last = before.length - 1;
  const end = before.at(-1)?.kind === ";" ? last - 1 : last;
  const inScope = outlineOf(place).occurrences.filter(
    (each) => isBinding(each) && each.visible && each.visible.from <= last + 1 && end <= each.visible.to,
  );
  const syntax = syntaxOf(place);
  const own = syntax.kind === "let" && syntax.recursive ? topLevelBindings(place) : [];
  return [...own, ...inScope].reverse().map((occurrence) => {
    const binding = { ...place, occurrence };
    const { text } = occurrence.word;
    if (!occurrence.visible)
      return { ...plain(text, "function"), detail: valueType(place.program, null, binding, place.module.scope) };
    return {
      label: text,
      kind: "local",
      detail: localSignature(binding).slice(text.length + 3) || null,
      comment: commentOf(binding),
    };
  });
}

function typeOf(mention: Mention, binding: Mention): Type | PlainType | undefined {
  const { module, occurrence } = binding;
  if (occurrence.visible) return localType(mention)?.type;
  if (occurrence.namespace === "value") return schemeOf(binding, occurrence.word.text)?.type;
  const owner = module.types
    .flat()
    .find(({ name }) => name.module === module.id && name.text === occurrence.owner?.name.text);
  if (owner?.body.kind !== "record") return undefined;
  return fieldsOf(owner).find(({ text }) => text === occurrence.word.text)?.type;
}

/** The record type of the name or field before a dot, if it is known. */
function recordBefore({ program, module }: Place, scope: ModuleScope, { before }: CompletionContext): Name | null {
  const [name, dot] = before.slice(-2);
  const mention = dot?.kind === "." && name?.kind === "name" ? mentionAt(program, module.id, name.start) : null;
  const binding = mention && bindingOf(mention, scope);
  const type = mention && binding ? typeOf(mention, binding) : undefined;
  return type?.kind === "named" && program.facts.types.get(type.name.key)?.body.kind === "record" ? type.name : null;
}

/** A field that is not in scope is offered with the module that has it. */
function fieldsOfRecord({ program }: Place, scope: ModuleScope, type: Name): Completion[] {
  const declaration = program.facts.types.get(type.key);
  return (declaration ? fieldsOf(declaration) : []).flatMap(({ text }) => {
    const binding = memberBinding(program, "field", type, text);
    const alias = scope.aliasOf(type.module);
    const label = [...(alias ? [`${alias}.${text}`] : []), text].find((path) => scope.find("field", path));
    if (!binding || !label) return [];
    return [{ label, kind: "field", detail: declarationText(binding, true), comment: commentOf(binding) }];
  });
}

function candidates(
  program: Program,
  place: Place | undefined,
  scope: ModuleScope,
  context: CompletionContext,
): Completion[] {
  const { modules, namespaces } = context;
  const inUse = place && namesInUse(place, context.before);
  if (inUse) return inUse.names.map((text) => plain(text, inUse.kind));
  const qualifier = modules.join(".");
  const record = place && qualifier === "" ? recordBefore(place, scope, context) : null;
  if (place && record) return fieldsOfRecord(place, scope, record);
  const named = namespaces.flatMap((namespace) =>
    (qualifier === "" ? scope.names(namespace).toReversed() : scope.members(qualifier, namespace))
      .filter((text) => showName(text) === text)
      .map((text) => topLevel(program, scope, namespace, modules, text)),
  );
  if (namespaces.length === 0) return [];
  if (qualifier !== "") {
    const id = scope.module(qualifier);
    const aliases = (id === null ? [] : placesOf(program, id))
      .flatMap(topLevelBindings)
      .filter(({ namespace }) => namespace === "module");
    return [...named, ...aliases.map(({ word }) => plain(word.text, "module"))];
  }
  const isExpression = namespaces.includes("construct");
  return [
    ...(place && namespaces.includes("value")
      ? locals(place, context).filter(({ label }) => showName(label) === label)
      : []),
    ...named,
    ...scope.modules().map((text) => plain(text, "module")),
    ...(isExpression ? KEYWORDS.filter((word) => word !== "_").map((word) => plain(word, "keyword")) : []),
  ];
}

export function completions(program: Program, id: ModuleId, offset: number): Completions {
  const module = program.moduleOf(id);
  if (!module) return { start: offset, items: [] };
  const { text } = module.file.parsed;
  const places = placesOf(program, id);
  const index = places.findLastIndex(({ source }) => source.item.start < offset);
  const latest = places[index];
  const context = completionContext(text, latest?.source.item.start ?? 0, offset);
  if (!context) return { start: offset, items: [] };
  // After `;;`, or at the start of a line below an item, a new one is being written.
  const startsLine = context.start === 0 || text[context.start - 1] === "\n";
  const isAfter = !latest || (rangeOf(latest).end < context.start && (startsLine || context.before.length === 0));
  const following = places[index + 1];
  const scope = !isAfter ? scopeAt(latest) : following ? scopeAt(following) : module.scope;
  const fresh: CompletionContext = { ...context, before: [], namespaces: ["value", "construct"] };
  const found = isAfter ? candidates(program, undefined, scope, fresh) : candidates(program, latest, scope, context);
  const seen = new Set<string>();
  const items = found.filter(({ label, kind }) => {
    const key = kind === "local" || kind === "function" ? `value ${label}` : `${kind} ${label}`;
    return !seen.has(key) && seen.add(key);
  });
  return { start: context.start, items };
}
