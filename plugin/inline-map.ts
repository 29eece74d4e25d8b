import { pathToFileURL } from "node:url";
import type { Module } from "./load.ts";

/** For hosts that take a source map only as a comment. They read its sources as URLs, in which `#` and `%` are special. */
export function withInlineMap({ code, map }: Module): string {
  const sources = map.sources.map((path) => pathToFileURL(path).href);
  const encoded = Buffer.from(JSON.stringify({ ...map, sources })).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}`;
}
