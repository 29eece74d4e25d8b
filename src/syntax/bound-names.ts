import type { ItemSyntax, PatternSyntax, Word } from "./ast.ts";

/** The variables of a pattern in source order, with any repeats. */
export function patternNames(pattern: PatternSyntax, found: Word[] = []): Word[] {
  switch (pattern.kind) {
    case "wildcard":
    case "constant":
      break;
    case "name":
      found.push(pattern);
      break;
    case "alias":
    case "annotated":
      patternNames(pattern.pattern, found);
      if (pattern.kind === "alias") found.push(pattern.name);
      break;
    case "construct":
      if (pattern.argument) patternNames(pattern.argument, found);
      break;
    case "record":
      for (const { part } of pattern.fields) patternNames(part, found);
      break;
    case "tuple":
    case "or":
    case "list":
      for (const item of pattern.items) patternNames(item, found);
      if (pattern.kind === "list" && pattern.rest) patternNames(pattern.rest, found);
      break;
    default:
      pattern satisfies never;
  }
  return found;
}

export function boundValues(syntax: ItemSyntax): readonly string[] {
  if (syntax.kind === "external") return [syntax.name.text];
  if (syntax.kind !== "let") return [];
  const words: Word[] = [];
  for (const { pattern } of syntax.bindings) patternNames(pattern, words);
  const texts = words.map((word) => word.text);
  return texts.length > 1 ? [...new Set(texts)] : texts;
}
