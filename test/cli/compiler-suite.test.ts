import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mixedProgram, SHAPES } from "../../src/bench/compiler-programs.ts";
import { effc } from "../support/effc.ts";
import { temporaryFolder } from "../support/folders.ts";
import { checkProgram } from "../support/programs.ts";

test.each(Object.entries({ mixed: mixedProgram, ...SHAPES }))(
  "the input %s is sound, and as long as asked",
  (_name, make) => {
    expect(checkProgram(make(100)).diagnostics).toEqual([]);
    expect(make(100).split("\n").length / 100).toBeCloseTo(1, 1);
  },
);

test("the edit changes one line", () => {
  const before = mixedProgram(100).split("\n");
  expect(
    mixedProgram(100, 1)
      .split("\n")
      .filter((line, index) => line !== before[index]),
  ).toHaveLength(1);
});

test("the suite reports what it measured, as text and as JSON", async () => {
  const folder = temporaryFolder();
  const outcome = await effc(folder, [
    "bench",
    "--suite",
    "compiler",
    "--quick",
    "--filter",
    "a small file",
    "--json",
    "run.json",
  ]);
  expect(outcome).toMatchObject({ status: 0, stdout: expect.stringMatching(/over bare node +\d+\.\d x/) });
  const { results } = JSON.parse(readFileSync(join(folder, "run.json"), "utf8"));
  const [bare, small, ratio] = results[0].figures;
  expect(ratio.value).toBeCloseTo(small.value / bare.value);
});
