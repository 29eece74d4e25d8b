// Precedence without recursion: operators of one level gather in one chain, and tighter chains close first.

import { nth } from "../invariant.ts";
import { tight } from "../tight.ts";
import type { Expression, Word } from "./ast.ts";
import { isRightAssociative, LEVEL } from "./token.ts";

/** Operands so far, each with the operator after it. */
export interface OpenChain {
  readonly level: number;
  readonly operands: Expression[];
  readonly operators: Word[];
}

function close({ level, operands, operators }: OpenChain, last: Expression): Expression {
  const { from } = nth(operands, 0);
  const { to } = last;
  if (level === LEVEL.cons) return { kind: "list", from, to, items: operands, rest: last };
  operands.push(last);
  if (level === LEVEL.comma) return { kind: "tuple", from, to, items: tight(operands) };
  return { kind: isRightAssociative(level) ? "right" : "left", from, to, operands: tight(operands), operators };
}

/** Closes the chains that bind more tightly than `level`. */
export function closeChains(chains: OpenChain[], level: number, operand: Expression): Expression {
  let last = operand;
  for (let top = chains.at(-1); top && top.level > level; top = chains.at(-1)) {
    last = close(top, last);
    chains.pop();
  }
  return last;
}

export function extendChains(chains: OpenChain[], level: number, operand: Expression, operator: Word): void {
  const last = closeChains(chains, level, operand);
  const top = chains.at(-1);
  if (top?.level === level) {
    top.operands.push(last);
    top.operators.push(operator);
  } else chains.push({ level, operands: [last], operators: [operator] });
}
