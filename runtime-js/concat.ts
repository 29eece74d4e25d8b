// `^`. It is apart from the other string functions so that a program which never measures a string is bundled without them.

/** Strings of this length take long enough to measure that it is worth carrying their sizes along. */
export const LONG = 256;

/** `note` is set once some string has been measured. */
export const joining = { note: null as ((left: string, right: string, joined: string) => void) | null };

/**
 * An engine has a dozen kinds of string, and stops optimising a property that it has read from more than four.
 * A join is known to give a string, and this one makes none.
 */
export function lengthOf(text: string): number {
  // biome-ignore lint/style/useTemplate: a template is a call
  return (text + "").length;
}

export function concat(left: string, right: string): string {
  const joined = left + right;
  if (joined.length > LONG) joining.note?.(left, right, joined);
  return joined;
}
