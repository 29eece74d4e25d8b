import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { effc } from "../support/effc.ts";
import { temporaryFolder } from "../support/folders.ts";

const utf16 = (text: string): Buffer => Buffer.from(`\ufeff${text}`, "utf16le");

test("formats a folder in place, and leaves what has an error untouched", async () => {
  const latin = Buffer.from('let  a="é"', "latin1");
  const folder = temporaryFolder({
    "src/a.eff": "let  a=1",
    "src/deep/wide.eff": utf16('let  a="é"\r\n'),
    "src/broken.eff": "let  a=(1",
    "src/latin.eff": latin,
    "elsewhere.txt": "let  b=2",
  });
  const read = (path: string): Buffer => readFileSync(join(folder, path));
  chmodSync(join(folder, "src/a.eff"), 0o664);
  symlinkSync("../elsewhere.txt", join(folder, "src/link.eff"));

  expect(await effc(folder, "fmt --check src")).toMatchObject({
    status: 1,
    stdout: "src/a.eff\nsrc/deep/wide.eff\nsrc/link.eff\n",
  });
  expect(read("src/a.eff").toString()).toBe("let  a=1");

  const { status, stderr } = await effc(folder, "fmt src");
  expect(status).toBe(1);
  expect(stderr).toMatch(/src\/broken.eff:1:8[\s\S]*src\/latin.eff:1:9/);
  expect(read("src/a.eff").toString()).toBe("let a = 1\n");
  expect(statSync(join(folder, "src/a.eff")).mode & 0o777).toBe(0o664);
  expect(read("src/deep/wide.eff")).toEqual(utf16('let a = "é"\r\n'));
  expect(lstatSync(join(folder, "src/link.eff")).isSymbolicLink()).toBe(true);
  expect(read("elsewhere.txt").toString()).toBe("let b = 2\n");
  expect([read("src/broken.eff").toString(), read("src/latin.eff")]).toEqual(["let  a=(1", latin]);
  expect(await effc(folder, "fmt --check src/a.eff src/deep")).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("`-` is standard input", async () => {
  const folder = temporaryFolder();
  expect(await effc(folder, "fmt -", { input: "let  a=1" })).toEqual({ status: 0, stdout: "let a = 1\n", stderr: "" });
  expect(await effc(folder, "fmt --check -", { input: "let  a=1" })).toMatchObject({ status: 1, stdout: "<stdin>\n" });
  expect(await effc(folder, "fmt -", { input: "let" })).toMatchObject({ status: 1, stdout: "" });
});
