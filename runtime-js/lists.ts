export type List = { readonly head: unknown; readonly tail: List } | null;

export function list(items: readonly unknown[], rest: List = null): List {
  let result = rest;
  for (let index = items.length - 1; index >= 0; index--) result = { head: items[index], tail: result };
  return result;
}
