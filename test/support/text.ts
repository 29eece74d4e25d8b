/** Source text of `count` parts, numbered from 0. */
export function times(count: number, part: (index: number) => string, separator = "\n"): string {
  return Array.from({ length: count }, (_, index) => part(index)).join(separator);
}
