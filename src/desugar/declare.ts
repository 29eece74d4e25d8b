// `type` and `effect` items.
import { cyclicAlias, declaredTwice, unboundTypeVariable } from "../diagnostics/syntax-problems.ts";
import { stronglyConnected } from "../graph-components.ts";
import { nth, present } from "../invariant.ts";
import type { TypeDeclaration } from "../ir/declaration.ts";
import { makeName } from "../ir/name.ts";
import { type PlainType, UNIT } from "../ir/plain-type.ts";
import type { ItemSyntax, TypeDefinition, TypeSyntax, Word } from "../syntax/ast.ts";
import type { DesugaredItem } from "./desugared-item.ts";
import { resolveType, type TypeHead, type TypeScope } from "./resolve-type.ts";
import { noteOnce, type Resolver, report, spanOf } from "./resolver.ts";
import { BROKEN, globalEntry, type Meanings, type Namespace, type ScopeEntry } from "./scope.ts";
import { inferVariances } from "./variance.ts";

export function checkNew(resolver: Resolver, seen: Set<string>, namespace: Namespace, word: Word): void {
  const key = `${namespace} ${word.text}`;
  if (seen.has(key) || resolver.context.scope.isDeclaredHere(namespace, word.text)) {
    report(resolver, declaredTwice(spanOf(resolver, word), namespace, word.text));
  }
  seen.add(key);
}

export function declareOperation(
  resolver: Resolver,
  syntax: ItemSyntax & { readonly kind: "effect" },
): Partial<DesugaredItem> {
  checkNew(resolver, new Set(), "operation", syntax.name);
  const parameters: string[] = [];
  const scope: TypeScope = {
    operation: makeName(resolver.context.module, syntax.name.text),
    variable({ text }) {
      const known = text === "_" ? -1 : parameters.indexOf(text);
      return { kind: "parameter", id: known >= 0 ? known : parameters.push(text) - 1 };
    },
  };
  const argument = syntax.argument ? resolveType(resolver, scope, syntax.argument) : UNIT;
  const result = resolveType(resolver, scope, syntax.result);
  const { text } = syntax.name;
  if (!argument || !result || resolver.mistakes > 0)
    return { entries: [{ namespace: "operation", text, meaning: BROKEN }] };
  const name = makeName(resolver.context.module, text);
  return { operations: [{ name, parameters, argument, result }], entries: [globalEntry("operation", name)] };
}

function mentions(syntax: TypeSyntax, found: string[] = []): string[] {
  if (syntax.kind === "named") found.push(syntax.name.text);
  const parts =
    "left" in syntax
      ? [syntax.left, syntax.right]
      : "args" in syntax
        ? syntax.args
        : "items" in syntax
          ? syntax.items
          : [];
  for (const part of parts) mentions(part, found);
  return found;
}

/** Each alias after those that it mentions. Those in a cycle are reported and left out. */
function orderAliases(resolver: Resolver, definitions: readonly TypeDefinition[]): TypeDefinition[] {
  const aliases = new Map(
    definitions.filter(({ body }) => body.kind === "alias").map((alias) => [alias.name.text, alias]),
  );
  const needs = ({ body }: TypeDefinition): TypeDefinition[] =>
    body.kind === "alias" ? mentions(body.type).flatMap((text) => aliases.get(text) ?? []) : [];
  return stronglyConnected(aliases.values(), needs).flatMap((component) => {
    const first = nth(component, 0);
    if (component.length === 1 && !needs(first).includes(first)) return [first];
    return report(resolver, cyclicAlias(spanOf(resolver, first.name), first.name.text)) ?? [];
  });
}

function resolveBody(
  resolver: Resolver,
  group: ReadonlyMap<string, TypeHead>,
  { name, parameters, body }: TypeDefinition,
): TypeDeclaration["body"] {
  const seen = new Map<string, Word>();
  for (const parameter of parameters) noteOnce(resolver, seen, "type parameter", parameter);
  const types = new Map(parameters.map(({ text }, id): [string, PlainType] => [text, { kind: "parameter", id }]));
  function variable(word: Word): PlainType {
    if (!types.has(word.text)) {
      report(resolver, unboundTypeVariable(spanOf(resolver, word), word.text, name.text));
      types.set(word.text, UNIT);
    }
    return types.get(word.text) ?? UNIT;
  }
  const typeOf = (syntax: TypeSyntax): PlainType => resolveType(resolver, { variable, group }, syntax) ?? UNIT;
  switch (body.kind) {
    case "alias":
      return { kind: "alias", type: typeOf(body.type) };
    case "variant":
      return {
        kind: "variant",
        constructors: body.constructors.map(({ name, part }) => ({ text: name.text, argument: part && typeOf(part) })),
      };
    case "record":
      return { kind: "record", fields: body.fields.map(({ name, part }) => ({ text: name.text, type: typeOf(part) })) };
  }
}

/** A group with a mistake declares nothing, and all its names are broken. */
export function declareTypes(resolver: Resolver, definitions: readonly TypeDefinition[]): Partial<DesugaredItem> {
  const { module, signature, scope } = resolver.context;
  const fields = new Map<string, Meanings["field"]>();
  const group = new Map<string, TypeHead>();
  const entries: ScopeEntry[] = [];
  const seen = new Set<string>();
  for (const { name: word, parameters, body } of definitions) {
    const name = makeName(module, word.text);
    checkNew(resolver, seen, "type", word);
    group.set(word.text, { name, arity: parameters.length, alias: null });
    entries.push(globalEntry("type", name));
    const namespace = body.kind === "variant" ? "construct" : "field";
    for (const [index, member] of (body.kind === "variant"
      ? body.constructors
      : body.kind === "record"
        ? body.fields
        : []
    ).entries()) {
      const { text } = member.name;
      const meaning = { kind: "member", type: name, index } as const;
      if (namespace === "construct") {
        checkNew(resolver, seen, namespace, member.name);
        entries.push({ namespace, text, meaning });
        continue;
      }
      const hidden = fields.get(text) ?? scope.find("field", text);
      const shares = hidden?.kind === "member" ? [hidden.type, ...(hidden.shares ?? [])] : [];
      if (shares[0] === name) report(resolver, declaredTwice(spanOf(resolver, member.name), namespace, text));
      const field = shares.length > 0 ? { ...meaning, shares } : meaning;
      fields.set(text, field);
      entries.push({ namespace, text, meaning: field });
    }
  }
  const bodies = new Map<TypeDefinition, TypeDeclaration["body"]>();
  for (const definition of [
    ...orderAliases(resolver, definitions),
    ...definitions.filter(({ body }) => body.kind !== "alias"),
  ]) {
    const body = resolveBody(resolver, group, definition);
    const { text } = definition.name;
    bodies.set(definition, body);
    if (body.kind === "alias")
      group.set(text, { name: makeName(module, text), arity: definition.parameters.length, alias: body.type });
  }
  if (resolver.mistakes > 0) return { entries: entries.map((entry) => ({ ...entry, meaning: BROKEN })) };
  const undecided = definitions.map((definition) => ({
    name: makeName(module, definition.name.text),
    arity: definition.parameters.length,
    body: present(bodies.get(definition), "body of a type"),
  }));
  return { types: inferVariances(undecided, signature), entries };
}
