// In `if a then b; c else d` the sequence is the first branch, but in `if a then b; c` it follows the `if`.
// Only a later `else` tells the two apart, so this looks ahead, once for a whole item.
import { nth } from "../invariant.ts";
import { isModifier } from "./modifiers.ts";
import { endsExpression, type Token } from "./token.ts";

/** A `then` is "passed" once a `;` has ended its `if` by OCaml's rules. An "open" phrase takes in any `;`. */
interface Pending {
  kind: "bracket" | "open" | "then" | "passed";
  readonly at: number;
}

function endsItem(tokens: readonly Token[], at: number): boolean {
  const { kind } = nth(tokens, at);
  if (kind === "let") return endsExpression(nth(tokens, at - 1).kind);
  return kind === "eof" || kind === ";;" || kind === "type" || kind === "#" || isModifier(kind);
}

/** The nearest `then`, unless OCaml would take one further out that would otherwise go without. */
function choose(stack: readonly Pending[], pairedBefore: ReadonlySet<number> | null): number {
  let nearest = -1;
  for (let index = stack.length - 1; index >= 0; index--) {
    const { kind, at } = nth(stack, index);
    if (kind === "bracket") break;
    if (kind === "then") return nearest < 0 || !pairedBefore?.has(at) ? index : nearest;
    if (kind === "passed" && nearest < 0) nearest = index;
    if (nearest >= 0 && !pairedBefore) break;
  }
  return nearest;
}

function pair(tokens: readonly Token[], base: number, pairedBefore: ReadonlySet<number> | null): Set<number> {
  const paired = new Set<number>();
  const stack: Pending[] = [];
  for (let at = 0; at === 0 || !endsItem(tokens, base + at); at++) {
    const { kind } = nth(tokens, base + at);
    switch (kind) {
      case "(":
      case "[":
      case "{":
      case "begin":
      case "let":
      case "if":
        stack.push({ kind: "bracket", at });
        break;
      case ")":
      case "]":
      case "}":
      case "end":
      case "in":
      case "then":
        stack.length = Math.max(
          0,
          stack.findLastIndex((pending) => pending.kind === "bracket"),
        );
        if (kind === "in" || kind === "then") stack.push({ kind: kind === "in" ? "open" : "then", at });
        break;
      case "->":
      case "match":
      case "handle":
        stack.push({ kind: "open", at });
        break;
      case ";":
        for (let index = stack.length - 1; stack[index]?.kind === "then"; index--) nth(stack, index).kind = "passed";
        break;
      case "else": {
        const chosen = choose(stack, pairedBefore);
        if (chosen < 0) break;
        paired.add(nth(stack, chosen).at);
        stack.length = chosen;
        break;
      }
      default:
    }
  }
  return paired;
}

/** The `then`s that have an `else`, by their numbers within the item that starts at `base`. */
export function pairElses(tokens: readonly Token[], base: number): ReadonlySet<number> {
  return pair(tokens, base, pair(tokens, base, null));
}
