// The `ocaml` option: the dune project for a build's modules and the extra entries.
import { resolve } from "node:path";
import type { OutputFile } from "../src/driver/link.ts";
import { duneBuild } from "../src/host/dune.ts";
import { expandEntries } from "../src/host/entries.ts";
import { writeOutputs } from "../src/host/output.ts";
import type { Project } from "../src/host/project.ts";
import type { WatchSession } from "../src/host/watch.ts";
import { type Message, messageOf, textOf, textOfAll } from "./messages.ts";
import type { OcamlOptions } from "./options.ts";

interface Surroundings {
  readonly root: string;
  readonly project: Project;
  /** Whether the bundler has compiled this file, and so has shown what checking it finds. */
  isLoaded(file: string): boolean;
  log(text: string): void;
}

interface OcamlOutput {
  build(modules: readonly string[]): Promise<readonly Message[]>;
  /** Builds now and after every change, until it is closed or given other modules. */
  follow(modules: readonly string[]): void;
  close(): Promise<void>;
}

interface Compiled {
  readonly messages: readonly Message[];
  /** Those to watch. */
  readonly files: readonly string[];
}

/** A development server learns of its modules one by one. */
const SETTLE_MS = 100;

export function ocamlOutput(options: OcamlOptions, { root, project, isLoaded, log }: Surroundings): OcamlOutput {
  const outDir = resolve(root, options.outDir ?? "ocaml");
  const entries = (options.entries ?? []).map((path) => resolve(root, path));
  let queue: Promise<unknown> = Promise.resolve();
  let isBuilt = false;
  let lastReport = "";
  let followed: string | null = null;
  let starting: NodeJS.Timeout | undefined;
  let watcher: Promise<WatchSession | null> = Promise.resolve(null);

  async function write(files: readonly OutputFile[], signal?: AbortSignal): Promise<Message[]> {
    const { written, removed } = writeOutputs(outDir, files, { owner: "plugin" });
    if (written.length + removed.length > 0) isBuilt = false;
    if (!options.build || isBuilt) return [];
    const { warnings } = await duneBuild(outDir, { signal });
    isBuilt = true;
    return warnings === "" ? [] : [{ severity: "warning", message: warnings }];
  }

  async function compile(paths: readonly string[], signal?: AbortSignal): Promise<Compiled> {
    const { emitOcaml } = await import("../src/driver/emit-ocaml.ts");
    let messages: readonly Message[] = [];
    let files = paths;
    try {
      const program = project.check(paths.toSorted());
      files = program.files.map(project.pathOf);
      const emitted = emitOcaml(program, { prefix: options.prefix, libraries: options.libraries });
      const shown = new Set(program.diagnostics.filter(({ file }) => isLoaded(project.pathOf(file))).map(textOf));
      messages = emitted.diagnostics.filter((diagnostic) => !shown.has(textOf(diagnostic)));
      if (emitted.ok) messages = [...messages, ...(await write(emitted.files, signal))];
    } catch (error) {
      messages = [...messages, messageOf(error)];
    }
    return { messages, files };
  }

  /** One at a time, whether the bundler or the watcher asks. */
  function enqueue(paths: readonly string[], signal?: AbortSignal): Promise<Compiled> {
    const done = queue.then(() => compile(paths, signal));
    queue = done.catch(() => {});
    return done;
  }

  async function rebuild(paths: string[], signal: AbortSignal): Promise<readonly string[]> {
    const { messages, files } = await enqueue(paths, signal);
    const report = textOfAll(messages);
    if (report !== "" && report !== lastReport) log(report);
    lastReport = report;
    return files;
  }

  function replaceWatcher(paths: readonly string[]): Promise<unknown> {
    watcher = watcher.then(async (old) => {
      await old?.close();
      if (paths.length === 0) return null;
      const { watchSession } = await import("../src/host/watch.ts");
      return watchSession({ entries: paths, build: rebuild, onError: (error) => log(String(error)) });
    });
    return watcher;
  }

  return {
    async build(modules) {
      isBuilt = false;
      const { messages } = await enqueue(expandEntries([...modules, ...entries]));
      lastReport = textOfAll(messages);
      return messages;
    },
    follow(modules) {
      if (followed === modules.join("\0")) return;
      followed = modules.join("\0");
      clearTimeout(starting);
      starting = setTimeout(() => replaceWatcher([...modules, ...entries]), SETTLE_MS);
    },
    async close() {
      clearTimeout(starting);
      followed = null;
      await replaceWatcher([]);
    },
  };
}
