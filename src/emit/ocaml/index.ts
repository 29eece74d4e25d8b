export type { Code, Summary } from "./code.ts";
export {
  bundle,
  duneProject,
  type Executable,
  executableTarget,
  runtimeProject,
} from "./layouts.ts";
export { linkModules, type OcamlModule } from "./link.ts";
export { ocamlPrinter } from "./printer.ts";
