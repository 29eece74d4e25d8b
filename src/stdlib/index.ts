import text from "./stdlib.eff?raw";

/** The source of the module `LIBRARY`. */
export const STDLIB_SOURCE: string = text;

/** The source of each library module, by its name. They may mention each other, but not in a cycle. */
export const LIBRARY_MODULES: Readonly<Record<string, string>> = {};
