// Builds, then builds again whenever an input changes, one build at a time.
import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readIfPresent } from "./atomic.ts";
import { expandEntries } from "./entries.ts";
import { folderWatchers } from "./watch-folders.ts";

export interface Inputs {
  /** Waits for a save to end, and says whether the files have changed since the build began, so that another will follow. */
  isOutdated(): Promise<boolean>;
  /** What a watched file held when the build began. A save that is under way may have emptied it since. */
  contentOf(path: string): Uint8Array | undefined;
}

interface WatchOptions {
  /** Files, or folders that stand for the `.eff` files under them. They need not exist yet. */
  readonly entries: readonly string[];
  /** Gives every path that it read or looked for. The signal is aborted when the session closes. */
  build(files: string[], signal: AbortSignal, inputs: Inputs): Promise<readonly string[]>;
  /** Starts as soon as the changed files look whole. `build` should then use its `inputs`. */
  readonly eager?: boolean;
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
/** A file that is being written is cut short, so it does not end in these bytes as it did before. */
const TAIL_BYTES = 256;
/** File times come from a coarser clock than `Date.now`. */
const CLOCK_SLACK_MS = 20;

function changeTime(path: string): number | null {
  try {
    return statSync(path).ctimeMs;
  } catch {
    return null;
  }
}

/** The time tells a change that was undone; the content, a change within one tick of the file system's clock. */
interface Stamp {
  readonly time: number | null;
  /** Null when it is missing. */
  readonly content: Buffer | null;
}

function stamp(path: string): Stamp {
  const content = readIfPresent(path);
  return { time: content && changeTime(path), content };
}

function isSame(old: Stamp | null | undefined, { time, content }: Stamp): boolean {
  return old?.time === time && (content ? old.content?.equals(content) === true : old.content === null);
}

function looksWhole(old: Stamp | null | undefined, now: Stamp): boolean {
  const tail = now.content?.subarray(-TAIL_BYTES);
  return isSame(old, now) || (tail?.length === TAIL_BYTES && old?.content?.subarray(-TAIL_BYTES).equals(tail) === true);
}

function changedSince(path: string, time: number): boolean {
  return (changeTime(path) ?? changeTime(dirname(path)) ?? 0) >= time - CLOCK_SLACK_MS;
}

export function watchSession(options: WatchOptions): WatchSession {
  const entries = options.entries.map((path) => resolve(path));
  const closing = new AbortController();
  const watchers = folderWatchers(notice, options.onError);
  /** What the last build saw. One save makes several events, and all but the first find nothing new here. */
  let seen: { readonly files: string; readonly stamps: ReadonlyMap<string, Stamp | null> } | null = null;
  let timer: NodeJS.Timeout | undefined;
  let queued = false;
  /** A build has been promised another, which must come even if the change is undone or no longer matters. */
  let isOwed = false;
  /** No event has come for a while. */
  let isQuiet = true;
  let running: Promise<void> = Promise.resolve();

  async function refresh(): Promise<void> {
    queued = false;
    const known = [...(seen?.stamps.keys() ?? [])];
    if (!closing.signal.aborted) await watchers.follow([...entries, ...known]);
    if (closing.signal.aborted) return;
    const files = expandEntries(entries);
    const stamps = new Map([...files, ...known].map((path) => [path, stamp(path)]));
    const last = seen;
    const allAre = (test: typeof isSame): boolean =>
      last?.files === files.join("\0") && [...stamps].every(([path, now]) => test(last.stamps.get(path), now));
    if (!isOwed && allAre(isSame)) return;
    if (options.eager && !isQuiet && !allAre(looksWhole)) return;

    seen = { files: files.join("\0"), stamps };
    isOwed = false;
    const started = Date.now();
    async function isOutdated(): Promise<boolean> {
      await sleep(QUIET_MS);
      isOwed ||= [...stamps].some(([path, then]) => !isSame(then, stamp(path)));
      return isOwed;
    }
    const contentOf: Inputs["contentOf"] = (path) => stamps.get(path)?.content ?? undefined;
    const used = [...files, ...(await options.build(files, closing.signal, { isOutdated, contentOf }))];
    if (closing.signal.aborted) return;
    await watchers.follow([...entries, ...used]);
    // Nobody watched the files that this build was the first to use, so one may have changed behind its back.
    const first = (path: string): Stamp | null => (changedSince(path, started) ? null : stamp(path));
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
    if (closing.signal.aborted) return;
    timer = setTimeout(() => {
      isQuiet = true;
      enqueue();
    }, QUIET_MS);
  }

  function notice(): void {
    isQuiet = false;
    schedule();
    if (options.eager) enqueue();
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
