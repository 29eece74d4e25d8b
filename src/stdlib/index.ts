import text from "./stdlib.eff?raw";

/** The source of the module `LIBRARY`. */
export const STDLIB_SOURCE: string = text;
