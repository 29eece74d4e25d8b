// From written types to plain types: names resolved and aliases expanded.

import { effectsOnPlainType } from "../diagnostics/effect-problems.ts";
import { aliasTooLarge, typeArity } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import type { Name } from "../ir/name.ts";
import { type PlainType, partsOf, UNIT, writtenOn } from "../ir/plain-type.ts";
import type { DirtSyntax, TypeSyntax, Word } from "../syntax/ast.ts";
import { MAX_NESTING } from "../syntax/cursor.ts";
import { type DirtScope, resolveDirt } from "./resolve-dirt.ts";
import { type Resolver, report, resolve, spanOf } from "./resolver.ts";

const MAX_PARTS = 30_000;

type Named = Extract<TypeSyntax, { readonly kind: "named" }>;

export interface TypeHead {
  readonly name: Name;
  readonly arity: number;
  /** What it stands for, if it is an alias. */
  readonly alias: PlainType | null;
}

export interface TypeScope extends DirtScope {
  /** The meaning of `'a`, or of `_`. */
  variable(word: Word): PlainType;
  /** The types that are being declared. */
  readonly group?: ReadonlyMap<string, TypeHead>;
}

/** Expansion shares parts, so this walks only as far as the limit. */
function isTooLarge(type: PlainType): boolean {
  let count = 0;
  for (let level = [type], depth = 0; level.length > 0; depth++) {
    const below: PlainType[] = [];
    for (const each of level) {
      for (const part of partsOf(each)) below.push(part);
      if (count + below.length > MAX_PARTS) return true;
    }
    if (depth > MAX_NESTING) return true;
    count += below.length;
    level = below;
  }
  return false;
}

/** `finish` sees each part of the alias itself, but not those of its arguments. */
function substitute(alias: PlainType, args: readonly PlainType[], finish: (part: PlainType) => PlainType): PlainType {
  if (alias.kind === "parameter") return nth(args, alias.id);
  const parts: PlainType[] = [];
  for (const part of partsOf(alias)) parts.push(substitute(part, args, finish));
  const type = finish(alias);
  if (type.kind === "arrow") return { ...type, parameters: parts.slice(0, -1), result: nth(parts, parts.length - 1) };
  return type.kind === "named" ? { ...type, args: parts } : type.kind === "tuple" ? { ...type, items: parts } : type;
}

function headOf(resolver: Resolver, { group }: TypeScope, word: Word): TypeHead | null {
  const own = group?.get(word.text);
  if (own) return own;
  const found = resolve(resolver, "type", word, group?.keys());
  if (!found) return null;
  const { name, variances, body } = resolver.context.signature.type(found.name);
  return { name, arity: variances.length, alias: body.kind === "alias" ? body.type : null };
}

/** Null when some part is wrong. */
export function resolveType(resolver: Resolver, scope: TypeScope, whole: TypeSyntax): PlainType | null {
  const { mistakes } = resolver;
  let hasAlias = false;

  function refuseLarge(type: PlainType, syntax: TypeSyntax): PlainType {
    return isTooLarge(type) ? (report(resolver, aliasTooLarge(spanOf(resolver, syntax))) ?? UNIT) : type;
  }

  function arrow(parameter: PlainType, dirt: DirtSyntax | null, result: PlainType, handler: boolean): PlainType {
    return { kind: "arrow", parameters: [parameter], result, handler, ...resolveDirt(resolver, scope, dirt) };
  }

  /** Whether a type of the group that is being declared has a hidden dirt is not known yet. */
  function takesDirt(type: PlainType): boolean {
    if (type.kind !== "named") return type.kind === "arrow";
    const { name } = type;
    return (
      scope.group?.get(name.text)?.name === name || resolver.context.signature.type(name).dirtVariance !== undefined
    );
  }

  /** Effects written on an alias go to all its functions that have none written, as a hidden dirt would. */
  function expand({ name, alias }: TypeHead, args: readonly PlainType[], syntax: Named): PlainType {
    const written = resolveDirt(resolver, scope, syntax.dirt);
    let isTaken = false;
    function finish(part: PlainType): PlainType {
      if (!syntax.dirt || writtenOn(part) || !takesDirt(part)) return part;
      isTaken = true;
      return { ...part, ...written };
    }
    hasAlias ||= alias !== null;
    if (alias && args.length === 0 && !syntax.dirt) return alias;
    const type = alias ? refuseLarge(substitute(alias, args, finish), syntax) : finish({ kind: "named", name, args });
    if (syntax.dirt && !isTaken) report(resolver, effectsOnPlainType(spanOf(resolver, syntax.dirt), syntax.name.text));
    return type;
  }

  function visit(syntax: TypeSyntax): PlainType {
    if (syntax.kind === "variable") return scope.variable(syntax);
    if (syntax.kind === "any") return scope.variable({ ...syntax, text: "_" });
    if ("left" in syntax) {
      const left = visit(syntax.left);
      if (syntax.kind === "arrow") return arrow(left, syntax.dirt, visit(syntax.right), false);
      return arrow(arrow(UNIT, syntax.leftDirt, left, false), syntax.rightDirt, visit(syntax.right), true);
    }
    const args: PlainType[] = [];
    for (const part of syntax.kind === "tuple" ? syntax.items : syntax.args) args.push(visit(part));
    if (syntax.kind === "tuple") return { kind: "tuple", items: args };
    const head = headOf(resolver, scope, syntax.name);
    if (!head) return UNIT;
    if (head.arity !== args.length) {
      return report(resolver, typeArity(spanOf(resolver, syntax), syntax.name.text, head.arity, args.length)) ?? UNIT;
    }
    return expand(head, args, syntax);
  }

  const type = visit(whole);
  if (hasAlias && resolver.mistakes === mistakes) refuseLarge(type, whole);
  return resolver.mistakes === mistakes ? type : null;
}
