import type { PatternSyntax } from "../syntax/ast.ts";
import { showConstant } from "../syntax/constant.ts";
import { showName } from "../syntax/token.ts";

const TOP = 0;
const ITEM = 1;
const HEAD = 2;
const ARGUMENT = 3;

/** As the transcript shows what a top-level `let` binds: without annotations, and tuples in brackets. */
export function showPattern(syntax: PatternSyntax, place: number = TOP): string {
  const bracket = (text: string, from: number): string => (place >= from ? `(${text})` : text);
  switch (syntax.kind) {
    case "wildcard":
      return "_";
    case "name":
      return showName(syntax.text);
    case "constant": {
      const text = showConstant(syntax.constant);
      return text.startsWith("-") ? bracket(text, ARGUMENT) : text;
    }
    case "annotated":
      return showPattern(syntax.pattern, place);
    case "alias":
      return bracket(`${showPattern(syntax.pattern)} as ${showName(syntax.name.text)}`, ITEM);
    case "tuple":
      return `(${syntax.items.map((item) => showPattern(item, ITEM)).join(", ")})`;
    case "or":
      return bracket(syntax.items.map((item) => showPattern(item, ITEM)).join(" | "), ITEM);
    case "list":
      if (!syntax.rest) return `[${syntax.items.map((item) => showPattern(item)).join("; ")}]`;
      return bracket([...syntax.items, syntax.rest].map((item) => showPattern(item, HEAD)).join(" :: "), HEAD);
    case "construct":
      return syntax.argument
        ? bracket(`${syntax.name.text} ${showPattern(syntax.argument, ARGUMENT)}`, ARGUMENT)
        : syntax.name.text;
    case "record":
      return `{${syntax.fields.map(({ name, part }) => `${name.text} = ${showPattern(part)}`).join("; ")}}`;
  }
}
