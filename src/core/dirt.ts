/** The operations that a computation may perform: those listed, and whatever its row stands for. */
export interface Dirt {
  /** The keys of their names, sorted. `ANY_OPERATION` may be the first. */
  readonly operations: readonly string[];
  /** A dirt parameter, or null for nothing more. */
  readonly row: number | null;
}

/**
 * Stands for the operations that types cannot name, and which no handler removes. A dirt that has it is the greatest:
 * what else it lists is known to be among them, and only informs users.
 */
export const ANY_OPERATION = "*";

export const PURE: Dirt = { operations: [], row: null };
export const ANY_DIRT: Dirt = { operations: [ANY_OPERATION], row: null };

export function isAny({ operations }: Pick<Dirt, "operations">): boolean {
  return operations[0] === ANY_OPERATION;
}

export function knownOperations(dirt: Pick<Dirt, "operations">): readonly string[] {
  return isAny(dirt) ? dirt.operations.slice(1) : dirt.operations;
}

export function rowDirt(row: number): Dirt {
  return { operations: [], row };
}

export function unionOperations(left: readonly string[], right: readonly string[]): readonly string[] {
  if (left.length === 0 || left === right) return right;
  if (right.length === 0) return left;
  const all = new Set([...left, ...right]);
  if (all.size === left.length) return left;
  return all.size === right.length ? right : [...all].sort();
}

export function includesOperations(all: readonly string[], some: readonly string[]): boolean {
  if (some === all) return true;
  return some.every((operation) => hasOperation(all, operation));
}

export function hasOperation(sorted: readonly string[], operation: string): boolean {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? "") < operation) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === operation;
}

export function extendDirt(operations: readonly string[], dirt: Dirt): Dirt {
  if (operations.length === 0) return dirt;
  return { operations: unionOperations(operations, dirt.operations), row: dirt.row };
}

export function sameOperations(left: readonly string[], right: readonly string[]): boolean {
  return left.length === right.length && includesOperations(left, right);
}

export function sameDirt(left: Dirt, right: Dirt): boolean {
  if (isAny(left) || isAny(right)) return isAny(left) && isAny(right);
  return left.row === right.row && sameOperations(left.operations, right.operations);
}

export function isPure(dirt: Dirt): boolean {
  return dirt.row === null && dirt.operations.length === 0;
}
