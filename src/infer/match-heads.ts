// What a pattern tests first, which tests remain, and how to show a value that passes none.
import { nth } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import type { Name } from "../ir/name.ts";
import type { Constant, Pattern } from "../ir/pattern.ts";

export type Head = { readonly key: string | number; readonly arity: number } & (
  | { readonly kind: "tuple" | "nil" | "cons" }
  | { readonly kind: "record"; readonly type: Name }
  | { readonly kind: "construct"; readonly type: Name; readonly tag: number }
  | { readonly kind: "constant"; readonly constant: Constant }
);

/** A pattern, less the first `skip` items if it is a list. Null matches anything. */
export type Cell = { readonly pattern: Pattern; readonly skip: number } | null;

const NIL: Head = { kind: "nil", key: "[]", arity: 0 };
const CONS: Head = { kind: "cons", key: "::", arity: 2 };

export function cellOf(pattern: Pattern): Cell {
  if (pattern.kind === "alias") return cellOf(pattern.pattern);
  const isUnit = pattern.kind === "constant" && pattern.constant.kind === "unit";
  return pattern.kind === "wildcard" || pattern.kind === "variable" || isUnit ? null : { pattern, skip: 0 };
}

function constantHead(constant: Constant): Head {
  // `String` gives both zeros one key, as matching does.
  const key = constant.kind === "unit" ? "" : constant.kind === "string" ? constant.bytes : String(constant.value);
  return { kind: "constant", constant, key, arity: 0 };
}

/** For a cell that is not an or-pattern. */
export function split({ pattern, skip }: NonNullable<Cell>): { head: Head; parts: readonly Cell[] } | null {
  switch (pattern.kind) {
    case "constant":
      return { head: constantHead(pattern.constant), parts: [] };
    case "tuple":
      return { head: { kind: "tuple", key: "", arity: pattern.items.length }, parts: pattern.items.map(cellOf) };
    case "record": {
      const { type, fields } = pattern;
      return { head: { kind: "record", type, key: "", arity: fields.length }, parts: fields.map(cellOf) };
    }
    case "construct": {
      const { type, tag, argument } = pattern;
      const parts = argument ? [cellOf(argument)] : [];
      return { head: { kind: "construct", type, tag, key: tag, arity: parts.length }, parts };
    }
    case "list": {
      const { items, rest } = pattern;
      if (skip === items.length) return { head: NIL, parts: [] };
      const tail = rest && skip + 1 === items.length ? cellOf(rest) : { pattern, skip: skip + 1 };
      return { head: CONS, parts: [cellOf(nth(items, skip)), tail] };
    }
    case "wildcard":
    case "variable":
    case "alias":
    case "or":
      return null;
  }
}

/** The heads of a type, simplest first, or some of them without end. */
function* siblings(head: Head, signature: Signature): Generator<Head> {
  if (head.kind === "nil" || head.kind === "cons") yield* [NIL, CONS];
  if (head.kind === "construct") {
    const { body } = signature.type(head.type);
    for (const [tag, { argument }] of body.kind === "variant" ? body.constructors.entries() : []) {
      yield { ...head, tag, key: tag, arity: argument ? 1 : 0 };
    }
  }
  if (head.kind !== "constant") return;
  const { kind } = head.constant;
  if (kind === "bool") yield* [false, true].map((value) => constantHead({ kind, value }));
  for (let count = 0; kind !== "bool" && kind !== "unit"; count++) {
    if (kind === "int") yield constantHead({ kind, value: BigInt(count) });
    else if (kind === "float") yield constantHead({ kind, value: count });
    else yield constantHead({ kind, bytes: count === 0 ? "" : count.toString(36) });
  }
}

/** A head of the same type as `head` that is not among `present`. */
export function absentHead(head: Head, present: ReadonlyMap<Head["key"], unknown>, signature: Signature): Head | null {
  for (const sibling of siblings(head, signature)) if (!present.has(sibling.key)) return sibling;
  return null;
}

function showConstant(constant: Constant): string {
  if (constant.kind === "unit") return "()";
  if (constant.kind === "string") return `"${constant.bytes}"`;
  return constant.kind === "float" ? `${constant.value}.` : String(constant.value);
}

const EXAMPLE_LENGTH = 200;

/** Shows heads, given in prefix order, as a pattern. Null, and whatever is left over at the end, is `_`. */
export function showExample(heads: readonly (Head | null)[], signature: Signature): string {
  let next = 0;
  const bracket = (text: string, needed: boolean): string => (needed ? `(${text})` : text);

  function show(place: "free" | "item" | "argument"): string {
    const head = heads[next++];
    switch (head?.kind) {
      case undefined:
        return "_";
      case "constant":
        return showConstant(head.constant);
      case "nil":
        return "[]";
      case "cons": {
        const items = [show("item")];
        while (heads[next]?.kind === "cons") {
          next++;
          items.push(show("item"));
        }
        const rest = show("free");
        return rest === "[]" ? `[${items.join("; ")}]` : bracket([...items, rest].join(" :: "), place !== "free");
      }
      case "tuple":
        return `(${Array.from({ length: head.arity }, () => show("free")).join(", ")})`;
      case "record":
      case "construct": {
        const { body } = signature.type(head.type);
        if (body.kind === "record") return `{${body.fields.map(({ text }) => `${text} = ${show("free")}`).join("; ")}}`;
        const text = body.kind === "variant" && head.kind === "construct" ? nth(body.constructors, head.tag).text : "_";
        return head.arity === 0 ? text : bracket(`${text} ${show("argument")}`, place === "argument");
      }
    }
  }

  const text = show("free");
  return text.length > EXAMPLE_LENGTH ? `${text.slice(0, EXAMPLE_LENGTH)}...` : text;
}
