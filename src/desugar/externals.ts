// `external` values and types.
import { badExternal } from "../diagnostics/external-problems.ts";
import { nth } from "../invariant.ts";
import { type HostNames, readJsPath, readOcamlPath } from "../ir/external.ts";
import { makeName } from "../ir/name.ts";
import type { PlainType } from "../ir/plain-type.ts";
import type { ExternalTargets, ItemSyntax, Word } from "../syntax/ast.ts";
import { allTokens, type Item } from "../syntax/item.ts";
import { showName } from "../syntax/token.ts";
import { createBuilder, failing, finish, only } from "./builder.ts";
import { checkNew } from "./declare.ts";
import type { DesugaredItem } from "./desugared-item.ts";
import { resolveType } from "./resolve-type.ts";
import { noteOnce, type Resolver, report, spanOf } from "./resolver.ts";
import { BROKEN, globalEntry } from "./scope.ts";

type SyntaxOf<Kind extends ItemSyntax["kind"]> = ItemSyntax & { readonly kind: Kind };

function hostNames(resolver: Resolver, { js, ocaml }: ExternalTargets, of: "value" | "type"): HostNames {
  return {
    js: js && (readJsPath(js.text) ?? report(resolver, badExternal(spanOf(resolver, js), "js"))),
    ocaml: ocaml && (readOcamlPath(ocaml.text, of) ?? report(resolver, badExternal(spanOf(resolver, ocaml), "ocaml"))),
  };
}

export function defineExternal(resolver: Resolver, item: Item, syntax: SyntaxOf<"external">): Partial<DesugaredItem> {
  const { text } = syntax.name;
  const ids = new Map<string, number>();
  function variable(word: Word): PlainType {
    const key = word.text === "_" ? `_${word.from}` : word.text;
    const id = ids.get(key) ?? ids.size;
    ids.set(key, id);
    return { kind: "parameter", id };
  }
  const type = resolveType(resolver, { variable }, syntax.type);
  const names = hostNames(resolver, syntax.targets, "value");
  if (!type || resolver.mistakes > 0) return { entries: [{ namespace: "value", text, meaning: BROKEN }] };
  const name = makeName(resolver.context.module, text, nth(resolver.context.indices, 0));
  const at = spanOf(resolver, allTokens(item));
  const body = only(failing(at));
  return {
    definitions: [
      finish(createBuilder(resolver), { kind: "value", at, name, body, general: true, external: { ...names, type } }),
    ],
    entries: [globalEntry("value", name)],
    // Showing a value would be a use of it.
    echoes:
      type.kind === "arrow" || (names.js && names.ocaml)
        ? [{ kind: "value", label: `val ${showName(text)}`, name }]
        : [],
  };
}

/** Nothing is known of how it holds its parameters, so they are invariant. */
export function declareExternalType(resolver: Resolver, syntax: SyntaxOf<"external type">): Partial<DesugaredItem> {
  const { text } = syntax.name;
  checkNew(resolver, new Set(), "type", syntax.name);
  const seen = new Map<string, Word>();
  for (const parameter of syntax.parameters) noteOnce(resolver, seen, "type parameter", parameter);
  const external = hostNames(resolver, syntax.targets, "type");
  if (resolver.mistakes > 0) return { entries: [{ namespace: "type", text, meaning: BROKEN }] };
  const name = makeName(resolver.context.module, text);
  const variances = syntax.parameters.map(() => "invariant" as const);
  return { types: [{ name, variances, body: { kind: "builtin" }, external }], entries: [globalEntry("type", name)] };
}
