import type { Program } from "../driver/program.ts";
import type { ModuleId } from "../ir/name.ts";
import type { Tokens } from "../syntax/ast.ts";
import { allTokens } from "../syntax/item.ts";
import { topLevelBindings } from "./binding.ts";
import { extentOf, valueType } from "./describe.ts";
import { nameRange } from "./navigation.ts";
import { type Mention, placesOf, type Range, rangeOf, syntaxOf } from "./places.ts";
import { schemeOf } from "./typing.ts";

export type NameKind = "function" | "value" | "type" | "construct" | "field" | "operation" | "module";

export interface DocumentSymbol {
  readonly name: string;
  readonly kind: NameKind;
  /** A value's type. */
  readonly detail: string | null;
  readonly range: Range;
  readonly nameRange: Range;
  /** A type's constructors or fields. */
  readonly children: readonly DocumentSymbol[];
}

export function kindOf(binding: Mention): NameKind {
  const { namespace, word } = binding.occurrence;
  if (namespace === "value") return schemeOf(binding, word.text)?.type.kind === "arrow" ? "function" : "value";
  return namespace === "parameter" ? "type" : namespace;
}

/** All of its item, unless that defines several things with `and`. */
function tokensOf(binding: Mention): Tokens {
  const { owner, token, namespace, word } = binding.occurrence;
  if (namespace === "construct" || namespace === "field") return word;
  const syntax = syntaxOf(binding);
  if (owner && syntax.kind === "type" && syntax.definitions.length > 1) return extentOf(binding, owner);
  const own =
    syntax.kind === "let" &&
    syntax.bindings.length > 1 &&
    syntax.bindings.findLast(({ pattern }) => pattern.from <= token);
  return own ? { from: own.pattern.from, to: Math.max(own.pattern.to, own.body.to) } : allTokens(binding.source.item);
}

function symbolOf(binding: Mention, children: readonly Mention[]): DocumentSymbol {
  const { program, module, occurrence } = binding;
  return {
    name: occurrence.word.text,
    kind: kindOf(binding),
    detail: occurrence.namespace === "value" ? valueType(program, null, binding, module.scope) : null,
    range: rangeOf(binding, tokensOf(binding)),
    nameRange: nameRange(binding),
    children: children.map((child) => symbolOf(child, [])),
  };
}

export function symbols(program: Program, module: ModuleId): DocumentSymbol[] {
  return placesOf(program, module).flatMap((place) => {
    const bindings = topLevelBindings(place).map((occurrence) => ({ ...place, occurrence }));
    const members = bindings.filter(({ occurrence }) => occurrence.owner && occurrence.namespace !== "type");
    const isMember = new Set(members);
    return bindings
      .filter((each) => !isMember.has(each))
      .map((each) =>
        symbolOf(
          each,
          members.filter(({ occurrence }) => occurrence.owner === each.occurrence.owner),
        ),
      );
  });
}
