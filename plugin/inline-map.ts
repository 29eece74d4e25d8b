import { pathToFileURL } from "node:url";
import type { Module } from "./load.ts";

export function mapComment(map: object): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}

/** For hosts that take a source map only as a comment. They read its sources as URLs, in which `#` and `%` are special. */
export function withInlineMap({ code, map }: Module): string {
  const sources = map.sources.map((path) => pathToFileURL(path).href);
  return `${code}\n${mapComment({ ...map, sources })}`;
}
