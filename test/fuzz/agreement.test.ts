import fc from "fast-check";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";
import { type Batch, describeFinding, runBatch } from "./campaign.ts";
import { programs } from "./generate/arbitrary.ts";
import { FEATURES } from "./generate/features.ts";

test("every feature is in at least one program in fifty", () => {
  const sample = fc.sample(programs(), { seed: 1, numRuns: 500 });
  const isRare = (feature: (typeof FEATURES)[number]): boolean =>
    sample.filter(({ features }) => features.includes(feature)).length < 10;
  expect(FEATURES.filter(isRare)).toEqual([]);
});

async function expectAgreement(batch: Batch): Promise<void> {
  const { findings, endings } = await runBatch(batch, temporaryFolder());
  expect(findings.map(describeFinding)).toEqual([]);
  // Programs that are skipped, or that stop early, show little.
  const runs = Object.values(endings).reduce((sum, count) => sum + count);
  expect(endings.agreed).toBeGreaterThan(runs / 2);
}

test("JavaScript agrees with the interpreter", () => expectAgreement({ target: "js", seed: 1, count: 108 }));

test.skipIf(lacks("ocaml"))("OCaml agrees with the interpreter", () =>
  expectAgreement({ target: "ocaml", seed: 2, count: 36 }),
);
