// Operations are told apart by the runtime that made them, so a bundle must hold one runtime, and it must be the
// one that this compiler writes code for. Every import of it is sent here, whichever copy is nearest the importer.
import { join } from "node:path";
import { INTERNAL_RUNTIME, PUBLIC_RUNTIME } from "../src/driver/emit-js.ts";

export { INTERNAL_RUNTIME, PUBLIC_RUNTIME };

export const PACKAGE = "unplugin-eff";
export const RUNTIME_ID = /^unplugin-eff\/runtime(?:\/internal)?$/;

/** Where the built plugin is. The runtime is built into a folder beside it. */
export const HOME = import.meta.dirname;

export function runtimeFile(specifier: string): string {
  return join(HOME, "runtime", specifier === PUBLIC_RUNTIME ? "index.js" : "internal.js");
}
