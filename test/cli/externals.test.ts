import { expect, test } from "vitest";
import { call, effc } from "../support/effc.ts";
import { temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";

const FILES = {
  "node_modules/words/package.json": '{ "name": "words", "type": "module", "exports": "./index.js" }',
  "node_modules/words/index.js": "export const count = (text) => text.split(' ').length;",
  "src/lib/text.mjs": "export const shout = (text) => text.toUpperCase();\nexport const later = async (n) => n + 1;",
  "src/lib/text.eff": `#parameter t
external shout : string -> string = { js = "./text.mjs#shout" }
external later : int -> int = { js = "./text.mjs#later" }`,
  "src/main.eff": `#use "lib/text.eff" as Text with t = int
external count : string -> int = { js = "words#count" }
external base : string -> string = { js = "node:path#posix.basename" }
external type date = { js = "Date" }
let twice n = Text.later (Text.later n)
let same (date : date) = date
;; print (Text.shout "tea", count "a b", base "a/b")`,
};

const PRINTED = '("TEA", 2, "b")';

test.each(["js", "interpreter"])("run on %s finds modules from the file that names them", async (target) => {
  const outcome = await effc(temporaryFolder(FILES), ["run", "src/main.eff", "--quiet", "--target", target]);
  expect(outcome).toEqual({ status: 0, stdout: PRINTED, stderr: "" });
});

test("a built folder imports them, and provideAsync awaits them", async () => {
  const folder = temporaryFolder({
    ...FILES,
    "use.mjs": `import { provideAsync } from "./out/js/eff-runtime.mjs";
      import { same, twice } from "./out/js/main.mjs";
      console.log(await provideAsync(twice, {})(1), same(new Date(5)).getTime());`,
  });
  await effc(folder, ["build", "src/main.eff", "--out", "out/js"]);
  expect(await call(folder, process.execPath, ["use.mjs"])).toEqual({
    status: 0,
    stdout: `${PRINTED}3 5\n`,
    stderr: "",
  });
});

test.each([
  ["./text.mjs#shuot", "Did you mean `shout`?"],
  ["./txet.mjs#shout", 'The module "./txet.mjs" cannot be loaded'],
])("run says that %s is absent, before anything runs", async (js, words) => {
  const main = `print "ran"\nexternal shout : string -> string = { js = "${js}" }`;
  const folder = temporaryFolder({ "text.mjs": FILES["src/lib/text.mjs"], "main.eff": main });
  const { status, stdout, stderr } = await effc(folder, ["run", "main.eff"]);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("main.eff:2:1: error[absent-external]");
  expect(stderr).toContain(words);
});

test("--ocaml-library takes only a library's name", async () => {
  const args = ["run", "main.eff", "--target", "ocaml", "--ocaml-library", "str) (rule"];
  expect((await effc(temporaryFolder({ "main.eff": "" }), args)).stderr).toContain("--ocaml-library is the name of");
});

test.skipIf(lacks("ocaml"))("--ocaml-library links a library", async () => {
  const main = `external type pattern = { ocaml = "Str.regexp" }
external pattern : string -> pattern = { ocaml = "Str.regexp" }
external split : pattern -> string -> string list = { ocaml = "Str.split" }
;; print (split (pattern ",+") "a,,b")`;
  const args = ["run", "main.eff", "--quiet", "--target", "ocaml", "--ocaml-library", "str"];
  expect(await effc(temporaryFolder({ "main.eff": main }), args)).toEqual({
    status: 0,
    stdout: '["a"; "b"]',
    stderr: "",
  });
});
