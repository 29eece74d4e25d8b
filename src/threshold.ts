/**
 * A size past which the compiler does something else: cuts a block, stops copying, spills variables. Small programs
 * never reach one, so the tests of generated programs also run with this module replaced by one that gives `_lowered`.
 * No threshold may change what a program means.
 */
export function threshold(usual: number, _lowered: number): number {
  return usual;
}
