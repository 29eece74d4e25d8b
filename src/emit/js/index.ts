// The JavaScript target. docs/internals/javascript.md says how its output works.
export type { JsModule } from "./assemble.ts";
export { jsProblems } from "./constants.ts";
export { declareJs } from "./declarations.ts";
export { linkJs } from "./link.ts";
export { type JsCode, jsPrinter } from "./printer.ts";
export { jsRunner } from "./run.ts";
export { jsRuntimeFiles } from "./runtime-files.ts";
export type { JsSourceMap } from "./source-map.ts";
export type { JsSummary } from "./unit.ts";
