// Checks that imports point one way: a room imports only from those before it, and Node only from `host` on.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { parseAst } from "rolldown/parseAst";
import { root } from "./sources.mjs";

const ROOMS = [
  ...["diagnostics", "stdlib", "syntax", "ir", "desugar", "core", "infer", "simplify", "interpret", "optimize"],
  ...["lower", "emit", "pipeline.ts", "cache", "driver", "index.ts", "host", "editor", "bench", "cli", "plugin"],
];

/** The language server is the one part of `editor` that the playground does not share. */
const SERVER = "src/editor/server/";

/** The other files directly in `src/` are small tools that come before every room, as the runtimes do. */
function rankOf(path) {
  const [top, name] = path.split("/");
  const rank = ROOMS.indexOf(top === "src" ? name : top);
  if (rank < 0 && top === "src" && !name.endsWith(".ts")) throw new Error(`src/${name} is not among the rooms`);
  return rank;
}

function isPortable(path) {
  return rankOf(path) < ROOMS.indexOf("host") || (path.startsWith("src/editor/") && !path.startsWith(SERVER));
}

function specifiersIn(node, found = []) {
  if (typeof node?.source?.value === "string") found.push(node.source.value);
  for (const part of Object.values(node ?? {})) if (typeof part === "object") specifiersIn(part, found);
  return found;
}

/** What is wrong with one file's imports. */
export function wrongImports(path, text) {
  return specifiersIn(parseAst(text, { lang: "ts" })).flatMap((specifier) => {
    if (!specifier.startsWith(".")) {
      return specifier.startsWith("node:") && isPortable(path) ? `${path} must run in a browser: ${specifier}` : [];
    }
    const target = posix.join(path, "..", specifier);
    if (rankOf(target) > rankOf(path)) return `${path} imports from a later room: ${target}`;
    return isPortable(path) && !isPortable(target) ? `${path} must run in a browser: ${target}` : [];
  });
}

if (process.argv[1] === import.meta.filename) {
  const wrong = ["src", "plugin"]
    .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((name) => `${top}/${name}`))
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"))
    .flatMap((path) => wrongImports(path, readFileSync(join(root, path), "utf8")));
  for (const line of wrong) console.error(line);
  process.exitCode = wrong.length > 0 ? 1 : 0;
}
