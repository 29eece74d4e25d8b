/** A file's text, embedded when the package is built, so that the compiler itself reads nothing. */
declare module "*?raw" {
  const text: string;
  export default text;
}

/** A module and all that it imports, as the text of one ES module. */
declare module "*?bundle" {
  const text: string;
  export default text;
}
