// A project that has every host installed above it.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { execa } from "execa";
import { inject, onTestFinished } from "vitest";
import { type Files, writeFiles } from "../support/folders.ts";
import { kitIn, under } from "../support/kit.ts";

/** No host may call home. */
const env = {
  ASTRO_DISABLE_UPDATE_CHECK: "true",
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
};

export const NODE = process.execPath;

export function installed(command: string): string {
  return join(inject("hosts"), "node_modules/.bin", command);
}

/** `word` is inlined into `greet`, and `first []` fails on line 3 of word.eff. */
export const wordFile = (word: string): string =>
  `effect Ask : int\nlet word = "${word}"\nlet first xs = match xs with x :: _ -> x + perform Ask`;

export function sources(folder: string): Files {
  return {
    ...under("node_modules/kit", kitIn(folder)),
    [`${folder}/word.eff`]: wordFile("héllo😀"),
    [`${folder}/greet.eff`]:
      '#use "word.eff"\n#use "kit/log.eff" as Log with t = int\nlet greet xs = Log.slug word ^ string_of_int (first (List.rev xs) + perform Ask)',
    [`${folder}/greeting.js`]: `import { provide } from "unplugin-eff/runtime";
      import { greet } from "./greet.eff";
      export const greeting = provide(greet, { Ask: () => 20 });`,
  };
}

export const GREETING = "héllo😀42";

async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  const { port } = server.address() as AddressInfo;
  await new Promise((done) => server.close(done));
  return port;
}

interface App {
  write(files: Files): void;
  read(name: string): string;
  path(name: string): string;
  run(command: string, ...args: string[]): Promise<{ exitCode?: number | undefined; stdout: string; stderr: string }>;
  /** Starts a server on the loopback address until the test ends, and gives its URL. */
  serve(command: string, args: (port: string) => readonly string[]): Promise<string>;
}

export function app(files: Files): App {
  const root = mkdtempSync(join(inject("hosts"), "app-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 10 }));
  writeFiles(root, { "package.json": '{ "type": "module" }', ...files });
  // Vitest's own settings would make the hosts behave as under test.
  const options = { cwd: root, env: { ...env, NODE_ENV: undefined, VITEST: undefined }, reject: false };
  return {
    write: (changed) => writeFiles(root, changed),
    read: (name) => readFileSync(join(root, name), "utf8"),
    path: (name) => join(root, name),
    run: (command, ...args) => execa(command, args, { ...options, timeout: 120_000 }),
    async serve(command, args) {
      const port = await freePort();
      const server = execa(command, args(String(port)), options);
      onTestFinished(async () => {
        server.kill();
        await server;
      });
      return `http://127.0.0.1:${port}`;
    },
  };
}

export async function textAt(url: string): Promise<string> {
  return (await fetch(url)).text();
}
