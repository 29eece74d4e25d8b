// Builds, then builds again whenever an input changes, one build at a time.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { readIfPresent } from "./atomic.ts";
import { expandEntries } from "./entries.ts";
import { folderWatchers } from "./watch-folders.ts";

interface WatchOptions {
  /** Files, or folders that stand for the `.eff` files under them. They need not exist yet. */
  readonly entries: readonly string[];
  /** Gives every path that it read or looked for. The signal is aborted when the session closes. */
  build(files: string[], signal: AbortSignal): Promise<readonly string[]>;
  /** A build or a watcher threw. The session goes on. */
  onError(error: unknown): void;
}

export interface WatchSession {
  /** The first build has ended, well or badly, and every later change will be seen. */
  readonly ready: Promise<void>;
  /** Waits for a running build, and leaves no watcher or timer. */
  close(): Promise<void>;
}

/** Long enough for the steps of one save to arrive together. */
const QUIET_MS = 10;
/** File times come from a coarser clock than `Date.now`. */
const CLOCK_SLACK_MS = 20;

function changeTime(path: string): number | null {
  try {
    return statSync(path).ctimeMs;
  } catch {
    return null;
  }
}

/** The time tells a change that was undone; the digest, a change within one tick of the file system's clock. */
function stamp(path: string): string {
  const content = readIfPresent(path);
  return content ? `${changeTime(path)} ${createHash("sha256").update(content).digest("base64")}` : "missing";
}

function changedSince(path: string, time: number): boolean {
  return (changeTime(path) ?? changeTime(dirname(path)) ?? 0) >= time - CLOCK_SLACK_MS;
}

export function watchSession(options: WatchOptions): WatchSession {
  const entries = options.entries.map((path) => resolve(path));
  const closing = new AbortController();
  const watchers = folderWatchers(schedule, options.onError);
  /** What the last build saw. One save makes several events, and all but the first find nothing new here. */
  let seen: { readonly files: string; readonly stamps: ReadonlyMap<string, string> } | null = null;
  let timer: NodeJS.Timeout | undefined;
  let queued = false;
  let running: Promise<void> = Promise.resolve();

  async function refresh(): Promise<void> {
    queued = false;
    const known = [...(seen?.stamps.keys() ?? [])];
    if (!closing.signal.aborted) await watchers.follow([...entries, ...known]);
    if (closing.signal.aborted) return;
    const files = expandEntries(entries);
    const stamps = new Map([...files, ...known].map((path) => [path, stamp(path)]));
    const last = seen;
    if (last?.files === files.join("\0") && [...stamps].every(([path, now]) => last.stamps.get(path) === now)) return;

    seen = { files: files.join("\0"), stamps };
    const started = Date.now();
    const used = [...files, ...(await options.build(files, closing.signal))];
    if (closing.signal.aborted) return;
    await watchers.follow([...entries, ...used]);
    // Nobody watched the files that this build was the first to use, so one may have changed behind its back.
    const first = (path: string): string => (changedSince(path, started) ? "unknown" : stamp(path));
    seen = { files: seen.files, stamps: new Map(used.map((path) => [path, stamps.get(path) ?? first(path)])) };
    schedule();
  }

  function enqueue(): Promise<void> {
    if (!queued)
      running = running.then(refresh).catch((error) => (closing.signal.aborted ? undefined : options.onError(error)));
    queued = true;
    return running;
  }

  function schedule(): void {
    clearTimeout(timer);
    if (!closing.signal.aborted) timer = setTimeout(enqueue, QUIET_MS);
  }

  return {
    ready: enqueue(),
    async close() {
      closing.abort();
      clearTimeout(timer);
      await running;
      await watchers.close();
    },
  };
}
