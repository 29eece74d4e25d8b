// Rolldown cannot watch a file that does not exist, and watching its folder could take in the build's own output.
// So we wait for such files ourselves, and ring a bell that the bundler can watch: a temporary file.
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { WatchSession } from "../src/project/watch.ts";

export interface MissingFiles {
  /** Gives a file that changes whenever `path` appears. */
  bellFor(path: string): string;
  close(): Promise<void>;
}

export function missingFiles(log: (text: string) => void): MissingFiles {
  const watchers = new Map<string, Promise<WatchSession>>();
  const awaited = new Set<string>();
  let folder: string | undefined;
  let rings = 0;

  async function watch(path: string, bell: string): Promise<WatchSession> {
    const { watchSession } = await import("../src/project/watch.ts");
    async function build(): Promise<string[]> {
      if (existsSync(path) && awaited.delete(path)) writeFileSync(bell, String(++rings));
      return [];
    }
    return watchSession({ entries: [path], build, onError: (error) => log(String(error)) });
  }

  return {
    bellFor(path) {
      folder ??= realpathSync(mkdtempSync(join(tmpdir(), "eff-watch-")));
      const bell = join(folder, "bell");
      if (!existsSync(bell)) writeFileSync(bell, "");
      awaited.add(path);
      if (!watchers.has(path)) watchers.set(path, watch(path, bell));
      return bell;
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
