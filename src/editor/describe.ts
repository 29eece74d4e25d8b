// What is said of a name: its type or its declaration, and its comment.
import { showEffectType, showScheme } from "../core/print.ts";
import type { ModuleScope } from "../desugar/module-scope.ts";
import type { Meanings, Namespace } from "../desugar/scope.ts";
import type { Program } from "../driver/program.ts";
import { isCopy } from "../ir/module.ts";
import type { PlainType } from "../ir/plain-type.ts";
import { PRIMITIVES } from "../ir/primitive.ts";
import { showType } from "../ir/show-type.ts";
import type { Tokens, TypeDefinition } from "../syntax/ast.ts";
import { commentAbove, memberComment } from "../syntax/comments.ts";
import { showName } from "../syntax/token.ts";
import { type Mention, textOf, tokenRange, tokenText } from "./places.ts";
import { localType, schemeOf, withWeakFixed } from "./typing.ts";

function curried({
  parameters,
  result,
}: {
  readonly parameters: readonly PlainType[];
  readonly result: PlainType;
}): PlainType {
  return parameters.reduceRight(
    (rest, each) => ({ kind: "arrow", parameters: [each], result: rest, handler: false }),
    result,
  );
}

/** The type of a top-level or built-in value, as a reader in `scope` would write it. */
export function valueType(
  program: Program,
  meaning: Meanings["value"] | null,
  binding: Mention | null,
  scope: ModuleScope,
): string | null {
  if (meaning?.kind === "primitive") return showType(curried(PRIMITIVES[meaning.primitive]));
  if (meaning?.kind === "float") return "float";
  const name = meaning && "name" in meaning ? meaning.name : null;
  const known = name && program.facts.schemes.get(name.key);
  const found = binding && !(name && isCopy(name.module)) ? schemeOf(binding, binding.occurrence.word.text) : null;
  const scheme = found ?? (known && withWeakFixed(program, known));
  return scheme ? showScheme(scheme, scope.aliasOf) : null;
}

export function localSignature(mention: Mention): string {
  const found = localType(mention);
  const name = showName(mention.occurrence.word.text);
  return found ? `${name} : ${showEffectType(found.type, found.letters)}` : name;
}

/** From its parameters to the end of its body. */
export function extentOf(binding: Mention, { name, parameters, body }: TypeDefinition): Tokens {
  let from = (parameters[0] ?? name).from;
  while (from > 0 && !["type", "and"].includes(tokenText(binding, from - 1))) from--;
  if (body.kind === "alias") return { from, to: body.type.to };
  const last = (body.kind === "variant" ? body.constructors : body.fields).at(-1);
  let to = (last?.part ?? last?.name ?? name).to;
  if (body.kind === "record") while ([";", "}"].includes(tokenText(binding, to + 1))) to++;
  return { from, to };
}

function memberExtent({ occurrence: { owner, token } }: Mention): Tokens | null {
  const members =
    owner?.body.kind === "variant" ? owner.body.constructors : owner?.body.kind === "record" ? owner.body.fields : [];
  const member = members.find(({ name }) => name.to === token);
  return member ? { from: token, to: (member.part ?? member.name).to } : null;
}

/** A declaration as it is written. Of an opaque type, other files see only the head. */
export function declarationText(binding: Mention, isOutside: boolean): string {
  const { owner } = binding.occurrence;
  if (!owner) return textOf(binding);
  const extent = extentOf(binding, owner);
  const head = textOf(binding, { from: extent.from, to: owner.name.to });
  const member = memberExtent(binding);
  if (member) return `${textOf(binding, member)} (* in type ${head} *)`;
  const { visibility } = binding.source.item;
  return visibility === "opaque" && isOutside ? `opaque type ${head}` : `type ${textOf(binding, extent)}`;
}

export function builtinText(
  program: Program,
  namespace: Namespace,
  meaning: Meanings[Namespace] | null,
): string | null {
  if (meaning?.kind !== "global") return null;
  const { key, text } = meaning.name;
  const operation = namespace === "operation" ? program.facts.operations.get(key) : undefined;
  if (operation)
    return `effect ${text} : ${showType(curried({ parameters: [operation.argument], result: operation.result }))}`;
  const type = namespace === "type" ? program.facts.types.get(key) : undefined;
  return type ? `type ${type.variances.length > 0 ? "'a " : ""}${text}` : null;
}

/** The comment above the binding's `let`, `and`, constructor or field; for those two, else the one that ends its line. */
export function commentOf(binding: Mention): string | null {
  const { occurrence, source, module } = binding;
  const { parsed } = module.file;
  const member = memberExtent(binding);
  if (member) return memberComment(parsed, source.item, member);
  let first = occurrence.owner ? extentOf(binding, occurrence.owner).from : occurrence.word.from;
  while (["let", "rec", "and"].includes(tokenText(binding, first - 1))) first--;
  const hasOwnPlace = first > 1 && ["let", "and"].includes(tokenText(binding, first));
  const above = hasOwnPlace ? commentAbove(parsed, tokenRange(binding, first).start) : null;
  return above ?? (occurrence.visible || tokenText(binding, first) === "and" ? null : source.item.comment);
}
