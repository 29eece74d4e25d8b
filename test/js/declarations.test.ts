import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { createCompiler } from "../../src/driver/compiler.ts";
import { emitJs } from "../../src/driver/emit-js.ts";
import { memoryHost } from "../../src/driver/host.ts";
import { compileProgram } from "../support/programs.ts";
import { folderWith } from "./support.ts";

const sample = (name: string): string => readFileSync(join(import.meta.dirname, "declarations", name), "utf8");
const files = compileProgram({ "main.eff": sample("main.eff"), "prices.eff": sample("prices.eff") }, "js");
const TSC = join(import.meta.dirname, "../../node_modules/typescript/bin/tsc");
const OPTIONS = {
  strict: true,
  noEmit: true,
  target: "es2022",
  module: "nodenext",
  types: [],
  exactOptionalPropertyTypes: true,
};

test("strict tsc accepts right uses, and rejects exactly the lines that are marked", async () => {
  const uses = sample("uses.mts.txt");
  const folder = folderWith([
    ...files,
    { path: "uses.mts", text: uses },
    { path: "tsconfig.json", text: JSON.stringify({ compilerOptions: OPTIONS }) },
  ]);
  const { stdout } = await execa(process.execPath, [TSC, "--pretty", "false"], { cwd: folder, reject: false });
  const rejected = new Set(
    Array.from(stdout.matchAll(/^(\S+)\((\d+),\d+\): error/gm), ([, file, line]) => `${file}:${line}`),
  );
  const marked = uses
    .split("\n")
    .flatMap((line, index) => (line.endsWith("// error") ? [`uses.mts:${index + 1}`] : []));
  expect([...rejected], stdout).toEqual(marked);
  expect(stdout).toContain('StillPerforms<"Tax">');
});

test("the comment above a definition is its documentation", () => {
  const text = files.find(({ path }) => path === "main.d.mts")?.text;
  expect(text).toContain(
    "/** Adds two numbers; a *\\/ ends nothing. */\nexport declare function add(x: number, y: number): number;",
  );
});

const SHOP = `(* What is sold. *)
type item = {
  (* As on the label. *)
  name : string;
  count : int; (* Never zero. *)
  weight : int;
}
(* How it is paid. *)
and payment =
  (* In coins. *)
  | Cash
  | Card of string (* Its number. *)

(* Asks for
   a price. *)
effect Price : item * payment -> int
`;

test("types, their members and operations are documented too, and follow an edit to a used file's comment", () => {
  const sources = { "main.eff": '#use "shop.eff"\nlet cost order = perform (Price order)', "shop.eff": SHOP };
  const host = { ...memoryHost(sources), read: (id: string) => memoryHost(sources).read(id) };
  const compiler = createCompiler({ host });
  const declared = () => emitJs(compiler.check(["main.eff"])).files.find(({ path }) => path === "main.d.mts")?.text;
  const text = declared();
  expect(text).toContain(`/** What is sold. */
export interface Item {
  /** As on the label. */
  readonly name: string;
  /** Never zero. */
  readonly count: number;
  readonly weight: number;
}`);
  expect(text).toContain(`/** How it is paid. */
export type Payment =
  /** In coins. */
  | { readonly tag: "Cash" }
  /** Its number. */
  | { readonly tag: "Card"; readonly value: string };`);
  expect(text).toContain("{\n    /**\n     * Asks for\n     * a price.\n     */\n    Price: (argument");
  sources["shop.eff"] = SHOP.replace("Never zero", "At least one");
  expect(declared()).toBe(text?.replace("Never zero", "At least one"));
});
