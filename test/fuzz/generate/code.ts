// Source text as a tree that remembers the types of its expressions, which is all that shrinking needs.
import { sameType, simplest, type Type } from "./types.ts";

export interface Code {
  /** An expression's type; "optional" for text that can be left out; null for anything else. */
  readonly role: Type | "optional" | null;
  readonly parts: readonly (Code | string)[];
}

type Part = Code | string | readonly (Code | string)[];

/** A template tag. Every expression is atomic or bracketed, so it can stand anywhere. */
export function code(role: Code["role"]): (texts: TemplateStringsArray, ...holes: readonly Part[]) => Code {
  return (texts, ...holes) => {
    const parts: (Code | string)[] = [];
    texts.forEach((text, index) => {
      const hole = holes[index] ?? [];
      if (typeof hole === "string" || "role" in hole) parts.push(text, hole);
      else parts.push(text, ...hole);
    });
    return { role, parts };
  };
}

export function joined(items: readonly (Code | string)[], separator: string): (Code | string)[] {
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

export function textOf(part: Code | string): string {
  return typeof part === "string" ? part : part.parts.map(textOf).join("");
}

/** Outermost first. */
export function descendants(root: Code, found: Code[] = []): Code[] {
  for (const part of root.parts) {
    if (typeof part === "string") continue;
    found.push(part);
    descendants(part, found);
  }
  return found;
}

export function replace(root: Code, old: Code, replacement: Code): Code {
  if (root === old) return replacement;
  return {
    ...root,
    parts: root.parts.map((part) => (typeof part === "string" ? part : replace(part, old, replacement))),
  };
}

/** Shorter stand-ins. One may mention a variable that is no longer bound; the compiler then refuses the program. */
export function standIns(node: Code): Code[] {
  const { role } = node;
  if (role === null) return [];
  const inner = descendants(node).filter((part) => typeof role !== "string" && isOfType(part, role));
  const smallest: Code = { role, parts: role === "optional" ? [] : [simplest(role)] };
  const { length } = textOf(node);
  return [smallest, ...inner.slice(0, 4)].filter((candidate) => textOf(candidate).length < length);
}

function isOfType({ role }: Code, wanted: Type): boolean {
  return role !== null && role !== "optional" && sameType(role, wanted);
}
