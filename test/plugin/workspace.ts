// Projects outside the checkout, with the built package laid out as npm would install it.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { execa } from "execa";
import { afterAll } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import type { Options } from "../../plugin/options.ts";
import { type Files, writeFiles } from "../support/folders.ts";

export const CHECKOUT = resolve(import.meta.dirname, "../..");

interface Run {
  readonly exitCode?: number | undefined;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Workspace {
  readonly root: string;
  path(name: string): string;
  write(files: Files): void;
  /** As editors save that never leave a half-written file. */
  saveByRename(name: string, text: string): void;
  remove(name: string): void;
  has(name: string): boolean;
  /** "" when there is no such file. */
  read(name: string): string;
  /** Runs Node in the root. A failure is a result like any other. */
  node(args: readonly string[], env?: Readonly<Record<string, string>>): Promise<Run>;
}

const home = realpathSync(mkdtempSync(join(tmpdir(), "eff-plugin-")));
afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));

export const INSTALLED = join(home, "node_modules/unplugin-eff");
for (const name of ["dist", "package.json"]) cpSync(join(CHECKOUT, name), join(INSTALLED, name), { recursive: true });
for (const name of [".bin", ...Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })]) {
  mkdirSync(dirname(join(home, "node_modules", name)), { recursive: true });
  symlinkSync(join(CHECKOUT, "node_modules", name), join(home, "node_modules", name), "junction");
}

export async function pluginFor<Plugin>(bundler: string, options?: Options): Promise<Plugin> {
  const entry = await import(pathToFileURL(join(INSTALLED, "dist", `${bundler}.js`)).href);
  return entry.default(options);
}

/** It has no `"type": "module"`. Its parent folder is its own too, for files outside the root. */
export function workspace(initial: Files = {}): Workspace {
  const root = join(mkdtempSync(join(home, "case-")), "app");
  const path = (name: string): string => join(root, name);
  const write = (files: Files): void => writeFiles(root, files);
  write({ "package.json": '{ "name": "app" }', ...initial });
  return {
    root,
    path,
    write,
    saveByRename(name, text) {
      write({ [`${name}~`]: text });
      renameSync(path(`${name}~`), path(name));
    },
    remove: (name) => rmSync(path(name), { recursive: true }),
    has: (name) => existsSync(path(name)),
    read: (name) => (existsSync(path(name)) ? readFileSync(path(name), "utf8") : ""),
    node: (args, env) =>
      execa(process.execPath, args, { cwd: root, reject: false, timeout: 240_000, env: { NO_COLOR: "1", ...env } }),
  };
}
