// Every variant of every benchmark gives the known answer. Peers take part where they are on the PATH.
import { join } from "node:path";
import { execaSync } from "execa";
import { describe, expect, test } from "vitest";
import { versionOf } from "../../src/bench/build-context.ts";
import { buildJs } from "../../src/bench/build-js.ts";
import { buildOcaml } from "../../src/bench/build-ocaml.ts";
import { benchmarkFolder, loadCatalogue } from "../../src/bench/catalogue.ts";
import { checkAnswers } from "../../src/bench/measure.ts";
import { LAYOUTS } from "../../src/bench/ocaml-harness.ts";
import { jobsOf, suiteCases } from "../../src/bench/plan.ts";
import { builtPath } from "../../src/host/dune.ts";
import type { Target } from "../../src/options.ts";
import { filesUnder, temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";

async function checkEveryVariant(target: Target, folder = temporaryFolder()): Promise<void> {
  const cases = [
    ...suiteCases({ suite: "paper", target, size: "small", filter: null }),
    ...suiteCases({ suite: "handlers", target, size: "small", filter: "community,everyday" }),
  ];
  const notes: string[] = [];
  const session = { progress() {}, note: (text: string) => void notes.push(text) };
  const build = target === "js" ? buildJs : buildOcaml;
  const { runners } = await build(jobsOf(cases), {
    ...session,
    folder,
    engine: "sampler",
    peer: null,
  });
  const contests = await checkAnswers(cases, { ...session, runners });
  const own = contests.flatMap(({ contenders }) => contenders.filter(({ role }) => !role.startsWith("peer")));
  expect(contests).toHaveLength(loadCatalogue().filter(({ group }) => group !== "library").length);
  expect(own).toHaveLength(10 * 4 + 21 * 2);
  expect(notes.filter((note) => note.includes("left out"))).toEqual([]);
}

/** Other processors align functions differently, and flambda removes the padding. */
async function hasPlainLayout(): Promise<boolean> {
  const flambda = await versionOf("ocamlopt", "-config-var", "flambda");
  return process.platform === "linux" && process.arch === "x64" && flambda === "false";
}

function offsetInLine(folder: string, layout: number): number {
  const { stdout } = execaSync("nm", [builtPath(join(folder, "dune"), `layout${layout}/main.exe`)]);
  return Number.parseInt(/^(\w+) T camlCounter_direct\S+count/m.exec(stdout)?.[1] ?? "", 16) % 64;
}

describe("on small inputs, every variant gives the known answer", () => {
  test("in JavaScript", () => checkEveryVariant("js"));
  test.skipIf(lacks("ocaml"))("in OCaml, whose layouts put a function in each quarter of a 64-byte line", async () => {
    const folder = temporaryFolder();
    await checkEveryVariant("ocaml", folder);
    if (await hasPlainLayout())
      expect(LAYOUTS.map((layout) => offsetInLine(folder, layout)).sort()).toEqual([0, 16, 32, 48]);
  });
});

test.each(loadCatalogue())("direct $title gives the answers of the timed inputs", async ({ group, name, sizes }) => {
  const { run } = await import(join(benchmarkFolder(), group, `${name}.mjs`));
  expect([run(sizes.quick.input), run(sizes.full.input)]).toEqual([sizes.quick.answer, sizes.full.answer]);
});

test("the catalogue lists every program in the folder", () => {
  const programs = filesUnder(benchmarkFolder()).filter((path) =>
    /^(?!apps|cliffs|tasks).*(?<!_mono|\/handlers)\.eff$/.test(path),
  );
  expect(programs).toEqual(
    loadCatalogue()
      .map(({ group, name }) => `${group}/${name}.eff`)
      .sort(),
  );
});
