// Bundlers name modules by a path and a query.
import nodePath, { type PlatformPath } from "node:path";
import { pathToFileURL } from "node:url";

/** Only what follows the extension is a query, because a folder's name may hold a question mark. */
export const EFF_ID = /\.eff(\?[^/\\]*)?$/;

/** These ask the bundler for something other than the file's module. */
export const BUNDLERS_QUERY = /[?&](?:raw|url|worker|sharedworker)(?:[&=]|$)/;

/** The file that an id asks to have compiled, with the platform's own slashes, or null when the id is not ours. */
export function sourcePath(id: string, path: PlatformPath = nodePath): string | null {
  const match = EFF_ID.exec(id);
  if (!match || id.includes("\0") || !path.isAbsolute(id)) return null;
  const query = match[1] ?? "";
  return BUNDLERS_QUERY.test(query) ? null : path.normalize(id.slice(0, id.length - query.length));
}

export function withSlashes(file: string, path: PlatformPath = nodePath): string {
  return file.replaceAll(path.sep, "/");
}

/** Node reads a specifier as a URL. */
export function importUrl(_from: string, to: string): string {
  return pathToFileURL(to).href;
}

/** How the module of `from` imports that of `to`. No relative path leads to another Windows drive. */
export function importSpecifier(from: string, to: string, path: PlatformPath = nodePath): string {
  const relative = path.relative(path.dirname(from), to);
  const specifier = withSlashes(relative, path);
  return path.isAbsolute(relative) || specifier.startsWith("../") ? specifier : `./${specifier}`;
}
