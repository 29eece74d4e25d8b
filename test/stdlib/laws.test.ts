import { beforeAll, describe, expect, test } from "vitest";
import { type Outcome, runPrograms } from "../support/programs.ts";
import { lacks } from "../support/tools.ts";
import { MAP_TRIALS } from "./laws/maps.ts";
import { SEQUENCE_TRIALS } from "./laws/sequences.ts";
import { TEXT_TRIALS } from "./laws/text.ts";

const TRIALS = Object.entries({ ...SEQUENCE_TRIALS, ...MAP_TRIALS, ...TEXT_TRIALS });

describe.each(["interpreter", "js", "ocaml"] as const)("on %s", (target) => {
  describe.skipIf(target === "ocaml" && lacks("ocaml"))("the library agrees with its model", () => {
    let outcomes: readonly Outcome[] = [];
    beforeAll(async () => {
      const runs = TRIALS.map(([, { source }]) => ({ source, transcript: false }));
      outcomes = await runPrograms(runs, target);
    });
    for (const [index, [name, { lines }]] of TRIALS.entries()) {
      test(name, () => {
        expect(outcomes[index]?.stderr).toBe("");
        const printed = outcomes[index]?.stdout.split("\n") ?? [];
        const results = lines.map((line, at) => ({ ...line, printed: printed[at] }));
        expect(results.filter((each) => each.printed !== each.expected).slice(0, 8)).toEqual([]);
      });
    }
  });
});
