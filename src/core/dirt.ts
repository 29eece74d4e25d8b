/** The operations that a computation may perform: those listed, and whatever its row stands for. */
export interface Dirt {
  /** The keys of their names, sorted. */
  readonly operations: readonly string[];
  /**
   * A dirt parameter; null for nothing more; or "any", the greatest dirt, which functions inside declared types and
   * operation signatures have because they have no place for a parameter. "any" lists no operations.
   */
  readonly row: number | null | "any";
}

export const PURE: Dirt = { operations: [], row: null };
export const ANY_DIRT: Dirt = { operations: [], row: "any" };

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
  if (operations.length === 0 || dirt.row === "any") return dirt;
  return { operations: unionOperations(operations, dirt.operations), row: dirt.row };
}

export function sameDirt(left: Dirt, right: Dirt): boolean {
  return (
    left.row === right.row &&
    left.operations.length === right.operations.length &&
    includesOperations(left.operations, right.operations)
  );
}

export function isPure(dirt: Dirt): boolean {
  return dirt.row === null && dirt.operations.length === 0;
}
