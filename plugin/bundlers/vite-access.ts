import { createFilter } from "unplugin-utils";
import type { DevEnvironment } from "vite";

type Config = DevEnvironment["config"];

/** What `server.fs` says, and the files that served modules import. */
function isAllowed(config: Config & { readonly safeModulePaths?: ReadonlySet<string> }, file: string): boolean {
  const { strict, allow, deny } = config.server.fs;
  if (!strict) return true;
  // Vite matches these without regard to case.
  const denied = deny.map((pattern) => (pattern.includes("/") ? pattern : `**/${pattern}`).toLowerCase());
  if (!createFilter(null, denied, { resolve: false })(file.toLowerCase())) return false;
  const isInside = (path: string): boolean => file === path || file.startsWith(path.replace(/\/?$/, "/"));
  return config.safeModulePaths?.has(file) === true || allow.some(isInside);
}

/** Whether the development server would show this file. A framework may keep its Vite where we cannot import it. */
export async function mayServe(config: Config, file: string): Promise<boolean> {
  const vite = await import("vite").catch(() => null);
  return vite?.isFileLoadingAllowed ? vite.isFileLoadingAllowed(config, file) : isAllowed(config, file);
}
