/** An array that has been pushed to has room for 16 more items. This copy, for one that is kept, has none. */
export function tight<T>(items: readonly T[]): T[] {
  return items.slice();
}
