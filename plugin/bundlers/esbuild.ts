import type { OnLoadResult, PartialMessage, Location as Place, PluginBuild } from "esbuild";
import type { UnpluginOptions } from "unplugin";
import type { Location } from "../../src/diagnostics/diagnostic.ts";
import { withInlineMap } from "../inline-map.ts";
import { isError, isLocated, isWarning, type Message } from "../messages.ts";
import type { Options } from "../options.ts";
import { HOME, RUNTIME_ID } from "../runtime.ts";
import { openSession, type Session } from "../session.ts";

/** Marks our own request for the runtime, so that it is not sent on a second time. */
const REDIRECTED = Symbol("redirected");

/** esbuild counts columns in bytes, from 0. */
function placeOf({ file, line, column, end, lineText }: Location): Partial<Place> {
  const characters = [...lineText];
  const bytes = (from: number, to?: number): number => Buffer.byteLength(characters.slice(from, to).join(""));
  const length = bytes(column - 1, end.line === line ? end.column - 1 : undefined);
  return { file, line, column: bytes(0, column - 1), length, lineText };
}

function esbuildMessage(message: Message): PartialMessage {
  if (!isLocated(message)) return { text: message.message };
  const labels = message.labels.map((label) => ({ text: label.message, location: placeOf(label) }));
  return {
    id: message.code,
    text: `${message.message} [${message.code}]`,
    location: placeOf(message),
    notes: message.hint ? [...labels, { text: `hint: ${message.hint}` }] : labels,
  };
}

function bySeverity(messages: readonly Message[]): { errors: PartialMessage[]; warnings: PartialMessage[] } {
  return {
    errors: messages.filter(isError).map(esbuildMessage),
    warnings: messages.filter(isWarning).map(esbuildMessage),
  };
}

function load(session: Session, path: string, wantsMap: boolean): OnLoadResult {
  const { module, messages, files } = session.load(path);
  return {
    contents: module && wantsMap ? withInlineMap(module) : (module?.code ?? ""),
    loader: "js",
    watchFiles: [...files],
    ...bySeverity(messages),
  };
}

/** A one-off `build` does not print what `onEnd` returns. A context does, but only its second build shows it to be one. */
async function print({ esbuild, initialOptions }: PluginBuild, messages: readonly Message[]): Promise<void> {
  const { logLevel, color = process.stderr.isTTY === true } = initialOptions;
  if (logLevel === "silent" || messages.length === 0) return;
  const { errors, warnings } = bySeverity(messages);
  const texts = [
    ...(await esbuild.formatMessages(logLevel === "error" ? [] : warnings, { kind: "warning", color })),
    ...(await esbuild.formatMessages(errors, { kind: "error", color })),
  ];
  process.stderr.write(texts.join(""));
}

function setup(options: Options, build: PluginBuild): void {
  const session = openSession(options, build.initialOptions.absWorkingDir ?? process.cwd());
  const modules = new Set<string>();
  let isFirst = true;

  // Asking esbuild again, from our own folder, keeps `external` and `packages` in force.
  build.onResolve({ filter: RUNTIME_ID }, ({ path, kind, pluginData }) =>
    pluginData === REDIRECTED ? null : build.resolve(path, { kind, resolveDir: HOME, pluginData: REDIRECTED }),
  );
  build.onStart(() => modules.clear());
  build.onLoad({ filter: /\.eff$/, namespace: "file" }, (request) => {
    const path = request.with.type ? null : session.claim(request.path + request.suffix);
    if (path === null) return null;
    modules.add(path);
    return load(session, path, Boolean(build.initialOptions.sourcemap));
  });
  build.onEnd(async ({ errors }) => {
    const outcome = { modules: [...modules], failed: errors.length > 0 };
    const messages = await session.end({ ...outcome, watching: false });
    // A plugin is not told whether esbuild watches. A one-off build is disposed of before this watcher starts.
    if (typeof options.ocaml === "object" && options.ocaml.entries) await session.end({ ...outcome, watching: true });
    if (isFirst) await print(build, messages);
    isFirst = false;
    return bySeverity(messages);
  });
  build.onDispose(() => void session.close());
}

/** unplugin's own `load` would drop the source line, the marker's length and the notes from a message. */
export function esbuildHooks(options: Options): UnpluginOptions["esbuild"] {
  return { setup: (build) => setup(options, build) };
}
