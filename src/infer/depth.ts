import { threshold } from "../threshold.ts";

/** Lets a walk go to any depth on a small stack. Whoever starts it runs `overdue`, which grows meanwhile. */
export interface Depth {
  depth: number;
  /** Checks that lay too deep, to be made once the stack has unwound. */
  readonly overdue: (() => void)[];
}

const MAX_DEPTH = threshold(100, 3);

/** The order of checks changes who is blamed, but never a type. */
export function descend(state: Depth, check: () => void): void {
  state.depth++;
  if (state.depth > MAX_DEPTH) state.overdue.push(check);
  else check();
  state.depth--;
}
