// Bun does not read the source map of the code that a plugin gives it. These are the two ways round that.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { withSlashes } from "../ids.ts";
import { mapComment } from "../inline-map.ts";
import type { Module } from "../load.ts";

/** The runtime does read the map of a file that is marked as Bun's own output, but takes such a file for ASCII. */
export function asBunOutput({ code, map }: Module): string {
  const ascii = code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `// @bun\n${ascii}\n${mapComment({ ...map, mappings: `;${map.mappings}` })}\n`;
}

const INLINE_MAP = /^\/\/# sourceMappingURL=data:application\/json;base64,(.*)$/m;

function urlPath(from: string, to: string): string {
  return withSlashes(relative(from, to)).replace(/[%#?]/g, encodeURIComponent);
}

/** Makes the map that Bun has written to `file`, or put inside it, lead on from our code to its sources. */
export async function extendMap(file: string, modules: ReadonlyMap<string, Module>): Promise<void> {
  const { default: remapping } = await import("@jridgewell/remapping");
  const byName = new Map([...modules].map(([path, module]) => [urlPath(dirname(file), path), { path, ...module }]));
  function extended(text: string): object {
    const theirs = JSON.parse(text);
    const remapped = remapping(theirs, (name, { depth }) => {
      const module = depth === 1 ? byName.get(name) : undefined;
      if (!module) return null;
      const sources = module.map.sources.map((source) => urlPath(dirname(module.path), resolve(source)));
      return JSON.stringify({ ...module.map, sources });
    });
    return { ...theirs, ...remapped };
  }
  const text = readFileSync(file, "utf8");
  const inline = (_comment: string, map: string): string => mapComment(extended(Buffer.from(map, "base64").toString()));
  writeFileSync(file, file.endsWith(".map") ? JSON.stringify(extended(text)) : text.replace(INLINE_MAP, inline));
}
