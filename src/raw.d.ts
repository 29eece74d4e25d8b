/** A file's text, embedded when the package is built, so that the compiler itself reads nothing. */
declare module "*?raw" {
  const text: string;
  export default text;
}
