import { cpSync, symlinkSync } from "node:fs";
import { basename, delimiter, join, resolve } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";

const CHECKOUT = resolve(import.meta.dirname, "../..");

test.skipIf(lacks("ocaml"))("the dune example calls Eff and handles its operations, without a warning", async () => {
  const [folder, tools] = [temporaryFolder(), temporaryFolder()];
  const filter = (path: string): boolean => !["node_modules", "generated", "_build"].includes(basename(path));
  cpSync(join(CHECKOUT, "examples/dune-project"), folder, { recursive: true, filter });
  symlinkSync(join(CHECKOUT, "dist/effc.js"), join(tools, "effc"));
  const env = { PATH: [tools, process.env.PATH].join(delimiter) };
  const { stdout, stderr } = await execa("npm", ["run", "--silent", "start"], { cwd: folder, env });
  expect(stdout.split("\n")).toEqual(["5 things", "860 cents", "nobody sells caviar", "780 cents at best"]);
  expect(stderr).not.toMatch(/warning|error/i);
});
