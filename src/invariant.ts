/** A fault in the compiler, never in the user's program. */
export class CompilerFault extends Error {}

/** A value that an earlier stage guarantees. */
export function present<T>(value: T | null | undefined, what: string): T {
  if (value === undefined || value === null) throw new CompilerFault(`missing ${what}`);
  return value;
}

/** An item at an index that an earlier stage guarantees. */
export function nth<T>(items: readonly T[], index: number): T {
  const item = items[index];
  if (item === undefined) throw new CompilerFault(`no item ${index} among ${items.length}`);
  return item;
}
