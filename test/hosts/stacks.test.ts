// Deep recursion and tasks where the stack is smaller than Node's, or the engine another.
import { expect, test } from "vitest";
import { app, installed, NODE } from "./app.ts";

const FILES = {
  "deep.eff": `effect Ask : int
    type tree = Leaf | Node of tree
    let rec plain n = if n = 0 then 0 else 1 + plain (n - 1)
    let rec asking n = if n = 0 then 0 else perform Ask + asking (n - 1)
    let rec nested n = if n = 0 then perform Ask else handle nested (n - 1) with effect Ask k -> 0 + k (1 + perform Ask)
    let rec guarded n = if n = 0 then 0 else protect (fun () -> ()) (fun () -> perform Ask + guarded (n - 1))
    private let rec fork ms n =
      if n = 0 then (Task.sleep ms; perform Ask - 1) else 1 + fst (Task.both (fun () -> fork ms (n - 1)) (fun () -> ()))
    let forked n = fork 1 n
    private let rec grow n = if n = 0 then Leaf else Node (grow (n - 1))
    let compared n = if grow n < grow (n + 1) && grow n = grow n then n else 0
    let timed n = match Task.timeout 0 (fun () -> fork 600000 10000) with None -> asking n | Some _ -> 0`,
  "deep.js": `import { provide, provideAsync } from "unplugin-eff/runtime";
    import * as eff from "./deep.eff";
    const depths = { plain: 1e6, asking: 1e5, nested: 3000, guarded: 1e4, forked: 1e4, compared: 1e5, timed: 1e5 };
    const wrong = [];
    for (const [name, depth] of Object.entries(depths)) {
      const answer = name === "nested" ? 0 : 1;
      const now = provide(eff[name], { Ask: () => answer })(depth);
      const later = await provideAsync(eff[name], { Ask: async () => answer })(depth);
      if (now !== depth || later !== depth) wrong.push([name, now, later]);
    }
    console.log(JSON.stringify(wrong));`,
  // Node keeps 192 KB of this for itself, which leaves what a browser gives a Worker.
  "worker.js": `import { Worker } from "node:worker_threads";
    new Worker(new URL("out/deep.js", import.meta.url), { resourceLimits: { stackSizeMb: 0.7 } });`,
  "build.js": `import eff from "unplugin-eff/bun";
    await Bun.build({ entrypoints: ["deep.js"], outdir: "out", plugins: [eff()] });`,
};

test.each([
  ["this Node", () => NODE],
  ["Node 24", () => installed("node")],
  ["Bun", () => installed("bun")],
])("%s recurses deeply, also in a Worker", async (_, host) => {
  const project = app(FILES);
  expect(await project.run(installed("bun"), "build.js")).toMatchObject({ exitCode: 0, stderr: "" });
  for (const entry of ["out/deep.js", "worker.js"])
    expect(await project.run(host(), entry)).toMatchObject({ exitCode: 0, stdout: "[]", stderr: "" });
});
