// Files as people name and save them, built and run on both targets.
import { join } from "node:path";
import { expect, test } from "vitest";
import { call, effc } from "../support/effc.ts";
import { temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";

/** Each prints its own name, and is also used by all.eff. */
const NAMES = [
  ...["my file", "my-file", "my_file", "v1.2", "żółć", "日本", "2fast", "list", "stdlib", "eff", "eff-runtime", "dune"],
  ...["a/same", "b/same", "it's (100%) #1", "a*)b"],
];

const TEXT = 'let lines = "é\nb"\n\t;; print_string (to_string lines)';
const SAVED: Readonly<Record<string, string | Uint8Array>> = {
  marked: `\ufeff${TEXT}`,
  windows: TEXT.replaceAll("\n", "\r\n"),
  little: Buffer.from(`\ufeff${TEXT}`, "utf16le"),
  big: Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(),
};

const FILES = {
  ...Object.fromEntries(
    NAMES.map((name) => [`${name}.eff`, `let name = "${name}" let size = length [name];; print_endline name`]),
  ),
  ...Object.fromEntries(Object.entries(SAVED).map(([name, content]) => [`${name}.eff`, content])),
  "empty.eff": "",
  "all.eff": `${NAMES.map((name) => `#use "${name}.eff";;`).join("\n")} print size`,
};

const PRINTS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(NAMES.map((name) => [name, `${name}\n`])),
  ...Object.fromEntries(Object.keys(SAVED).map((name) => [name, '"é\\nb"'])),
  empty: "",
  all: `${NAMES.join("\n")}\n1`,
};

async function expectPrints(
  flags: readonly string[],
  run: (folder: string, name: string) => ReturnType<typeof call>,
): Promise<void> {
  const folder = join(
    temporaryFolder(Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`a földer/${path}`, text]))),
    "a földer",
  );
  expect(await effc(folder, ["build", ".", "--out", "out put", ...flags])).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  for (const [name, stdout] of Object.entries(PRINTS)) {
    expect(await run(join(folder, "out put"), name), name).toEqual({ status: 0, stdout, stderr: "" });
  }
}

test("on JavaScript", () =>
  expectPrints([], (out, name) =>
    call(out, process.execPath, [`${name === "eff-runtime" ? "eff-runtime-2" : name}.mjs`]),
  ));

test.skipIf(lacks("ocaml"))("on OCaml", () =>
  expectPrints(["--target", "ocaml", "--executable"], (out, name) => call(out, join(out, `${name}.exe`), [])),
);
