// Rolldown cannot watch a file that does not exist, nor Vite's server one whose folder does not, and both lose
// sight of a folder that is deleted. So a file that has once been missing is watched here from then on.
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { WatchSession } from "../src/host/watch.ts";

export interface MissingFiles {
  /** Calls `changed` when `path` appears, and at each later change. Only the first call for a path counts. */
  follow(path: string, changed: () => void): void;
  /**
   * Gives a temporary file that changes whenever `path` does, for a bundler to watch in its place. Watching the
   * folder instead could take in the build's own output, and never come to rest.
   */
  standIn(path: string): string;
  close(): Promise<void>;
}

async function watch(path: string, changed: () => void, log: (text: string) => void): Promise<WatchSession> {
  const { watchSession } = await import("../src/host/watch.ts");
  let hasAppeared = false;
  async function build(): Promise<string[]> {
    hasAppeared ||= existsSync(path);
    if (hasAppeared) changed();
    return [];
  }
  return watchSession({ entries: [path], build, onError: (error) => log(String(error)) });
}

export function missingFiles(log: (text: string) => void): MissingFiles {
  const watchers = new Map<string, Promise<WatchSession>>();
  let folder: string | undefined;
  let changes = 0;

  function follow(path: string, changed: () => void): void {
    if (!watchers.has(path)) watchers.set(path, watch(path, changed, log));
  }

  return {
    follow,
    standIn(path) {
      folder ??= realpathSync(mkdtempSync(join(tmpdir(), "eff-watch-")));
      const file = join(folder, "changes");
      if (!existsSync(file)) writeFileSync(file, "");
      follow(path, () => writeFileSync(file, String(++changes)));
      return file;
    },
    async close() {
      const closing = [...watchers.values()];
      watchers.clear();
      for (const watcher of closing) await (await watcher).close();
      if (folder) rmSync(folder, { recursive: true, force: true });
      folder = undefined;
    },
  };
}
