import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import * as packaged from "../../runtime-js/index.ts";
import { state } from "../../runtime-js/machine.ts";
import type { Settings } from "../../src/options.ts";
import { writeFiles } from "../support/folders.ts";
import { compileProgram, runProgram, type Source } from "../support/programs.ts";

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function folderWith(files: readonly { readonly path: string; readonly text: string }[]): string {
  const folder = mkdtempSync(join(tmpdir(), "eff-js-"));
  folders.push(folder);
  writeFiles(folder, Object.fromEntries(files.map(({ path, text }) => [path, text])));
  return folder;
}

/** The folder that `effc build` would write. */
export function build(source: Source, settings?: Partial<Settings>): string {
  return folderWith(compileProgram(source, "js", settings));
}

// biome-ignore lint/suspicious/noExplicitAny: these tests call with wrong types on purpose
export type Untyped = any;

/** A program's exports beside those of its runtime. Node loads it, not the test runner. */
export function load(source: Source, settings?: Partial<Settings>): Untyped {
  const require = createRequire(join(build(source, settings), "index.js"));
  const runtime = require("./eff-runtime.mjs");
  return {
    ...Object.fromEntries(Object.keys(packaged).map((name) => [name, runtime[name]])),
    ...require("./main.mjs"),
  };
}

export function codeOf(source: Source, settings?: Partial<Settings>): string {
  return compileProgram(source, "js", settings).find(({ path }) => path === "main.mjs")?.text ?? "";
}

/** With little fuel, every call that can be suspended is, so the resumptions run instead of the straight code. */
async function withFuel<T>(fuel: number, action: () => Promise<T>): Promise<T> {
  const usual = state.fuel;
  state.fuel = fuel;
  try {
    return await action();
  } finally {
    state.fuel = usual;
  }
}

/** Gives the interpreter's outcome, once JavaScript has agreed with it at any depth of stack, optimised or not. */
export async function agreed(source: Source, fuels: readonly number[] = [0, 70, 300, state.fuel]): Promise<string> {
  const expected = await runProgram(source, { target: "interpreter" });
  expect(expected.stderr).not.toMatch(/error\[/);
  for (const optimize of [true, false]) {
    for (const fuel of fuels) {
      const outcome = await withFuel(fuel, () => runProgram(source, { settings: { optimize } }));
      expect(outcome, `optimize ${optimize}, fuel ${fuel}`).toEqual(expected);
    }
  }
  return expected.stdout + expected.stderr;
}
