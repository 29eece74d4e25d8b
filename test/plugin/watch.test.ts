// One real watch session for each bundler, taken through everything that editing does to files.
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { BUNDLERS, type Result } from "./bundlers.ts";
import { workspace } from "./workspace.ts";

/** Small enough to be inlined through b.eff into a.eff. */
const leaf = (n: number): string => `let leaf () = ${n}`;
const LEAF = "../outside/c.eff";

function printedBy(bundle: string): unknown[] {
  const printed: unknown[] = [];
  runInNewContext(bundle, { console: { log: (value: unknown) => printed.push(value) } });
  return printed;
}

test.concurrent.for(Object.values(BUNDLERS))(
  "$name follows every used file",
  async (bundler, { expect, onTestFinished }) => {
    const project = workspace({
      "main.mjs": 'import { top } from "./a.eff"; console.log(top());',
      "a.eff": '#use "b.eff";;\nlet top () = middle () + true',
      "b.eff": `#use "${LEAF}";;\nlet middle () = leaf () + 10`,
    });
    let last: Result | undefined;
    const options = { dts: true, ocaml: { outDir: project.path("ocaml") } };
    onTestFinished(
      await bundler.watch(project, options, (result) => {
        last = result;
      }),
    );
    const fails = (text: string) => expect.poll(() => last?.errors.join()).toContain(text);
    const output = () => (last?.errors.length === 0 ? printedBy(project.read("out/main.mjs")) : last);
    const prints = (n: number) => expect.poll(output).toEqual([n]);
    const ocaml = () => ["a", "b", "c"].map((name) => project.read(`ocaml/lib/${name}.ml`)).join();

    // A first build that is broken twice over: a used file is missing, and there is a type error.
    await fails("b.eff:1:");
    // Rollup ends a build before its watcher has started, so this first save may have to be repeated.
    await expect
      .poll(
        () => {
          if (last?.errors.join().includes("b.eff:1:")) project.write({ [LEAF]: leaf(1) });
          return last?.errors.join();
        },
        { interval: 500 },
      )
      .not.toContain("b.eff:1:");
    await fails("a.eff:2:");
    project.write({ "a.eff": '#use "b.eff";;\nlet top () = middle () + 100' });
    await prints(111);

    project.write({ [LEAF]: leaf(2) });
    await prints(112);
    project.saveByRename(LEAF, leaf(3));
    await prints(113);
    project.saveByRename(LEAF, leaf(4));
    await prints(114);
    for (let n = 980; n <= 1000; n++) project.write({ [LEAF]: leaf(n) });
    await prints(1110);

    await expect.poll(ocaml).toContain("1000");
    const good = [ocaml(), project.read("a.d.eff.ts")];
    project.write({ [LEAF]: "let leaf () = (" });
    await fails("c.eff:1:");
    project.remove("../outside");
    await fails("b.eff:1:");
    expect([ocaml(), project.read("a.d.eff.ts")]).toEqual(good);
    project.write({ [LEAF]: leaf(5) });
    await prints(115);
    project.write({ [LEAF]: leaf(6) });
    await prints(116);

    // A file with parameters is no module of the bundle: its code is in the file that makes the copy.
    const box = (n: number): string => `#parameter t\nlet size (_ : t) = ${n}`;
    project.write({ "box.eff": box(20), "b.eff": '#use "box.eff" as Box with t = int\nlet middle () = Box.size 0' });
    await prints(120);
    project.write({ "box.eff": box(21) });
    await prints(121);

    // What is no longer part of the build leaves nothing of ours behind.
    project.write({ "a.eff": "let top () = 7" });
    project.remove("b.eff");
    await prints(7);
    await expect
      .poll(() => ["ocaml/lib/a.ml", "ocaml/lib/b.ml", "b.d.eff.ts"].map(project.has))
      .toEqual([true, false, false]);
  },
);

test("Rollup's source map follows an edit that leaves the code as it was", async ({ onTestFinished }) => {
  const project = workspace({ "main.mjs": 'export * from "./a.eff";', "a.eff": "let next x = x + 1" });
  onTestFinished(await BUNDLERS.rollup.watch(project, {}, () => {}));
  await expect.poll(() => project.read("out/main.mjs.map")).toContain("let next");
  const mapAfterSaving = (): string => {
    project.write({ "a.eff": "(* moved *)\n\nlet next x = x + 1" });
    return project.read("out/main.mjs.map");
  };
  await expect.poll(mapAfterSaving, { interval: 500 }).toContain("(* moved *)");
});
