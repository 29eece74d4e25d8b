import { expect } from "vitest";
import { temporaryFolder } from "../support/folders.ts";
import { type Batch, describeFinding, runBatch } from "./campaign.ts";

export async function expectAgreement(batch: Batch): Promise<void> {
  const { findings, endings } = await runBatch(batch, temporaryFolder());
  expect(findings.map(describeFinding)).toEqual([]);
  // Programs that are skipped, or that stop early, show little.
  const runs = Object.values(endings).reduce((sum, count) => sum + count);
  expect(endings.agreed).toBeGreaterThan(runs / 2);
}
