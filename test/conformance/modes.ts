import { beforeAll, describe, expect, test } from "vitest";
import { type Settings, SIMPLIFY_LEVELS } from "../../src/options.ts";
import { type Fixture, fixturesIn } from "../support/fixtures.ts";
import { type Outcome, type RunTarget, runPrograms } from "../support/programs.ts";

type Mode = Pick<Settings, "simplify" | "optimize">;

export const DEFAULT_MODE: Mode = { simplify: "all", optimize: true };
export const ALL_MODES: readonly Mode[] = SIMPLIFY_LEVELS.flatMap((simplify) =>
  [true, false].map((optimize) => ({ simplify, optimize })),
);

/** Hundreds of programs are built at once, perhaps on a busy machine. */
const BATCH_TIMEOUT_MS = 1_200_000;

/** Deep recursion is promised only at the default settings. The long programs take a fifth of the others, in turn. */
function runsIn({ name }: Fixture, mode: Mode, turn: number): boolean {
  if (mode.simplify === "all" && mode.optimize) return true;
  return name !== "ours/deep_recursion" && (!name.startsWith("programs/") || turn % 5 === 0);
}

/** Runs the fixtures in the modes, and the faulty ones at the default settings, all in one batch. */
export function conformance(target: RunTarget, modes: readonly Mode[], skip = false): void {
  const sound = ["agreed", "ours", "programs"]
    .flatMap(fixturesIn)
    // Its millions of calls take the interpreter a minute. test/interpret has shorter ones.
    .filter(({ name }) => target !== "interpreter" || name !== "ours/deep_recursion");
  const cases = [
    ...modes.flatMap((mode, shift) =>
      sound.filter((each, index) => runsIn(each, mode, index + shift)).map((fixture) => ({ fixture, mode })),
    ),
    ...fixturesIn("faults").map((fixture) => ({ fixture, mode: DEFAULT_MODE })),
  ];
  describe.skipIf(skip)(target, () => {
    let outcomes: readonly Outcome[] = [];
    beforeAll(async () => {
      const runs = cases.map(({ fixture: { source, input }, mode }) => ({ source, input, settings: mode }));
      outcomes = await runPrograms(runs, target);
    }, BATCH_TIMEOUT_MS);
    for (const [index, { fixture, mode }] of cases.entries()) {
      const { name, stdout, stderr, failure } = fixture;
      test(`${name} --simplify ${mode.simplify}${mode.optimize ? "" : " --no-optimize"}`, () => {
        if (name.startsWith("faults/")) {
          expect(outcomes[index]).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: .*\n$/) });
          expect(outcomes[index]?.stderr).toContain(failure);
        } else expect(outcomes[index]).toEqual({ status: 0, stdout, stderr });
      });
    }
  });
}
