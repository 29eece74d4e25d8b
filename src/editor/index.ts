// Questions about a checked program, which may have errors. Offsets count UTF-16 units of text with LF line ends.
export { completions } from "./completion.ts";
export { diagnosticsOf } from "./diagnostics.ts";
export { format } from "./format/format.ts";
export { hover } from "./hover.ts";
export { inlayHints } from "./inlay-hints.ts";
export { definition, references } from "./navigation.ts";
export { quickFixes } from "./quick-fixes.ts";
export { renamable, rename } from "./rename.ts";
export { symbols } from "./symbols.ts";
