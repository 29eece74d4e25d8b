// What items say about their module: its parameters, the types that it gives to copies, and what it hides.
import { argumentVariable, opaqueAlias } from "../diagnostics/module-problems.ts";
import type { TypeDeclaration } from "../ir/declaration.ts";
import { makeName } from "../ir/name.ts";
import { UNIT } from "../ir/plain-type.ts";
import type { FieldSyntax, TypeSyntax, Word } from "../syntax/ast.ts";
import type { Item } from "../syntax/item.ts";
import { checkNew } from "./declare.ts";
import type { DesugaredItem } from "./desugared-item.ts";
import { resolveType, type TypeScope } from "./resolve-type.ts";
import { noteOnce, type Resolver, report, spanOf } from "./resolver.ts";
import { BROKEN, globalEntry, type ScopeEntry } from "./scope.ts";

/** In a copy the parameter is an alias of the type given. In the file itself nothing is known of it. */
export function declareParameter(resolver: Resolver, word: Word): Partial<DesugaredItem> {
  checkNew(resolver, new Set(), "type", word);
  if (resolver.mistakes > 0) return { entries: [{ namespace: "type", text: word.text, meaning: BROKEN }] };
  const name = makeName(resolver.context.module, word.text);
  const type = resolver.context.given?.(word.text);
  const body: TypeDeclaration["body"] = type ? { kind: "alias", type } : { kind: "builtin" };
  return { types: [{ name, variances: [], body }], entries: [globalEntry("type", name)] };
}

export function resolveArguments(resolver: Resolver, args: readonly FieldSyntax<TypeSyntax>[]): Partial<DesugaredItem> {
  const scope: TypeScope = {
    variable: (word) => report(resolver, argumentVariable(spanOf(resolver, word), word.text)) ?? UNIT,
  };
  const seen = new Map<string, Word>();
  const given = args.map(({ name, part }) => {
    noteOnce(resolver, seen, "type parameter", name);
    return [name.text, resolveType(resolver, scope, part) ?? UNIT] as const;
  });
  return resolver.mistakes > 0 ? {} : { given: new Map(given) };
}

/** Marks what a `private` or `opaque` item keeps from other files. */
export function hide(resolver: Resolver, item: Item, made: Partial<DesugaredItem>): Partial<DesugaredItem> {
  const { visibility, syntax } = item;
  if (visibility === "public") return made;
  if (visibility === "opaque" && syntax.kind === "type") {
    for (const { name, body } of syntax.definitions)
      if (body.kind === "alias") report(resolver, opaqueAlias(spanOf(resolver, name), name.text));
  }
  const hidden = { kind: visibility, module: resolver.context.module };
  const entry = (each: ScopeEntry): ScopeEntry =>
    visibility === "opaque" && each.namespace === "type" ? each : { ...each, hidden };
  return {
    ...made,
    entries: made.entries?.map(entry) ?? [],
    types: made.types?.map((type) => ({ ...type, visibility })) ?? [],
    operations: made.operations?.map((operation) => ({ ...operation, visibility: "private" })) ?? [],
  };
}
