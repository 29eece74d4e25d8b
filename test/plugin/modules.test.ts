import { expect, test } from "vitest";
import { KIT, KIT_OUTPUT, KIT_USER, under } from "../support/kit.ts";
import { BUNDLERS } from "./bundlers.ts";
import { workspace } from "./workspace.ts";

const FILES = {
  "node_modules/tools/package.json": '{ "name": "tools", "exports": { "./*": "./src/*" } }',
  "node_modules/tools/src/sorting.eff": `let rec insert sorted x =
      match sorted with [] -> [x] | y :: rest -> if x < y then x :: sorted else y :: insert rest x
    let sort = fold_left insert []
    let show_all = map (fun x -> to_string x)
    let same = id id`,
  "node_modules/tools/src/log.eff": "#parameter t\neffect Note : t -> unit\nlet note x = perform (Note x)",
  "shared.eff": '#use "tools/log.eff" as Audit with t = string list\n#use "tools/sorting.eff";;\nlet text = same "a"',
  "sizes.eff": `#use "tools/sorting.eff" as Sorting
    #use "shared.eff"
    type size = Small | Medium | Large
    let sorted () = to_string (Sorting.sort [Large; Small; Medium])
    let report () = Audit.note (Sorting.show_all [(2.0, [1; 2])])`,
  "other.eff": '#use "tools/sorting.eff";;\nlet numbers () = same [1]\nlet rival () = sort [[2]; [1]]',
};

const MAIN = `import { provide } from "unplugin-eff/runtime";
  import { report, sorted } from "./sizes.eff";
  import "./shop.mjs";
  console.log(sorted());
  provide(report, { "Audit.Note": (lines) => console.log(lines.join()) })();`;

test.each(Object.values(BUNDLERS))("$name builds packages, copies, externals and weak variables", async (bundler) => {
  const project = workspace({ ...FILES, ...under("node_modules/kit", KIT), ...KIT_USER, "main.mjs": MAIN });
  expect(await bundler.build(project, {}, { production: true })).toEqual({ errors: [], warnings: [] });
  const stdout = `[Small; Medium; Large]\n(2., [1; 2])\n${KIT_OUTPUT}`;
  expect(await project.node(["out/main.mjs"])).toMatchObject({ stderr: "", stdout });
});

test("files that fix a weak variable differently fail only where the type matters", async () => {
  const main = `import { numbers, rival } from "./other.eff";
    import { sorted } from "./sizes.eff";
    console.log(numbers().length, typeof rival);
    sorted();`;
  const project = workspace({ ...FILES, "main.mjs": main });
  await BUNDLERS.esbuild.build(project);
  expect(await project.node(["out/main.mjs"])).toMatchObject({
    stdout: "1 function",
    stderr: expect.stringContaining("other.eff and sizes.eff use sort at different types"),
  });
});
