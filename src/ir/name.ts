/** A file's path relative to the project's root, with forward slashes; or `BUILTIN` or `LIBRARY`. */
export type ModuleId = string;

export const BUILTIN: ModuleId = "<builtin>";
export const LIBRARY: ModuleId = "<library>";

/** A top-level value, type or operation. Each of the three has keys of its own. */
export interface Name {
  readonly module: ModuleId;
  /** As written. A value that the compiler makes up starts with a digit, which no written name does. */
  readonly text: string;
  /** How many earlier values of the module have the same text. Always 0 for types and operations. */
  readonly index: number;
  readonly key: string;
}

export function makeName(module: ModuleId, text: string, index = 0): Name {
  return { module, text, index, key: `${text} ${index} ${module}` };
}

/** The inverse of `Name.key`. */
export function nameOfKey(key: string): Name {
  const first = key.indexOf(" ");
  const second = key.indexOf(" ", first + 1);
  return { module: key.slice(second + 1), text: key.slice(0, first), index: Number(key.slice(first + 1, second)), key };
}

export function isMadeUp(name: Name): boolean {
  return /^\d/.test(name.text);
}

/** A local variable. Each is bound once, and its `id` is unique within its definition. */
export interface Variable {
  readonly id: number;
  /** As written, or "" for a temporary. */
  readonly text: string;
}
