// Node's module hooks. They never wait, so they serve both `registerHooks` and the thread that `register` starts.
import { writeSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { nearestCacheDir } from "../../src/host/project.ts";
import { importUrl } from "../ids.ts";
import { withInlineMap } from "../inline-map.ts";
import { moduleOrThrow } from "../messages.ts";
import { RUNTIME_ID, runtimeFile } from "../runtime.ts";
import { openSession, type Session } from "../session.ts";

type Next<Context, Result> = (name: string, context: Context) => Result;

/** The hooks' thread prints through the main one, which may have ended by then. */
function log(text: string): void {
  writeSync(2, `${text}\n`);
}

const root = process.cwd();
const cacheDir = nearestCacheDir();
let session: Session | undefined;

export function resolve<Context, Result>(specifier: string, context: Context, next: Next<Context, Result>) {
  if (!RUNTIME_ID.test(specifier)) return next(specifier, context);
  return { url: pathToFileURL(runtimeFile(specifier)).href, format: "module", shortCircuit: true };
}

export function load<Context, Result>(url: string, context: Context, next: Next<Context, Result>) {
  if (!url.startsWith("file:") || !new URL(url).pathname.endsWith(".eff")) return next(url, context);
  session ??= openSession({ cacheDir }, root, { log, specifiers: { file: importUrl } });
  const loaded = session.load(fileURLToPath(url));
  session.save();
  return { format: "module", source: withInlineMap(moduleOrThrow(loaded, log)), shortCircuit: true };
}
