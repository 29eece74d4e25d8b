// How a variant lies in OCaml. A constructor declared with a tuple has one field for each item. OCaml 5 allows a type
// 244 constructors with fields, so a longer variant is a chain of types, each held by a constructor of the one before.

import { CompilerFault, nth } from "../../invariant.ts";
import type { Constructor, Signature } from "../../ir/declaration.ts";
import type { Name } from "../../ir/name.ts";
import type { PlainType } from "../../ir/plain-type.ts";
import { threshold } from "../../threshold.ts";
import { join } from "./doc.ts";
import { identifier, OVERFLOW } from "./identifiers.ts";
import { apply, atom, enclosed, type Term, tuple } from "./term.ts";

const TAGS = threshold(244, 3);

export function fieldsOf({ argument }: Constructor): readonly PlainType[] {
  if (!argument) return [];
  return argument.kind === "tuple" ? argument.items : [argument];
}

/** For each type of the chain, the tags of its constructors. The constant ones are all in the first. */
export function chainOf(constructors: readonly Constructor[]): number[][] {
  const isShort = constructors.filter(({ argument }) => argument).length <= TAGS;
  const chain: number[][] = [[]];
  let blocks = 0;
  for (const [tag, { argument }] of constructors.entries()) {
    const link = isShort || !argument ? 0 : Math.floor(blocks++ / (TAGS - 1));
    if (link === chain.length) chain.push([]);
    nth(chain, link).push(tag);
  }
  return chain;
}

export function linkType(type: Name, link: number): string {
  return link === 0 ? identifier(type.text) : `${type.text}${OVERFLOW}${link}`;
}

export function linkConstructor(type: Name, link: number): string {
  return `Of_${linkType(type, link)}`;
}

export interface Variants {
  fieldCount(type: Name, tag: number): number;
  /** Serves for expressions and patterns. */
  construct(type: Name, tag: number, fields: readonly Term[]): Term;
}

export function createVariants(signature: Signature): Variants {
  const known = new Map<string, { constructors: readonly Constructor[]; links: ReadonlyMap<number, number> }>();
  function find(type: Name): { constructors: readonly Constructor[]; links: ReadonlyMap<number, number> } {
    const found = known.get(type.key);
    if (found) return found;
    const { body } = signature.type(type);
    if (body.kind !== "variant") throw new CompilerFault(`${type.text} has no constructors`);
    const chain = body.constructors.length > TAGS ? chainOf(body.constructors) : [];
    const links = new Map(chain.flatMap((tags, link) => tags.map((tag) => [tag, link] as const)));
    known.set(type.key, { constructors: body.constructors, links });
    return find(type);
  }
  return {
    fieldCount: (type, tag) => fieldsOf(nth(find(type).constructors, tag)).length,
    construct(owner, tag, fields) {
      const { constructors, links } = find(owner);
      const member = (text: string): Term => atom({ kind: "member", owner, text });
      const name = member(identifier(nth(constructors, tag).text));
      let term = fields.length === 0 ? name : apply(name, fields.length === 1 ? fields : [tuple(fields)]);
      for (let link = links.get(tag) ?? 0; link > 0; link--)
        term = apply(member(linkConstructor(signature.type(owner).name, link)), [term]);
      return term;
    },
  };
}

/** Serves for expressions and patterns. */
export function record(owner: Name, fields: readonly Term[]): Term {
  const { doc } = enclosed("{", fields, "}");
  return atom(join([{ kind: "record", owner, side: "start" }, doc, { kind: "record", owner, side: "end" }]));
}

/** Only the first label says which module the record is from. */
export function labelsOf(owner: Name, signature: Signature): { first: Term["doc"]; later: string }[] {
  const { body } = signature.type(owner);
  if (body.kind !== "record") throw new CompilerFault(`${owner.text} has no fields`);
  return body.fields.map(({ text }) => ({
    first: { kind: "member", owner, text: identifier(text) },
    later: identifier(text),
  }));
}
