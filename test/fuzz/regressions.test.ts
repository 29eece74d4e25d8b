import { expect, test } from "vitest";
import { fixturesIn } from "../support/fixtures.ts";
import { runPrograms } from "../support/programs.ts";
import { lacks } from "../support/tools.ts";
import { SETTINGS } from "./campaign.ts";

for (const target of ["interpreter", "js", "ocaml"] as const) {
  test.skipIf(target === "ocaml" && lacks("ocaml"))(`programs that once failed pass on ${target}`, async () => {
    const modes = target === "interpreter" ? SETTINGS.slice(0, 1) : SETTINGS;
    const runs = fixturesIn("regressions").flatMap((fixture) => modes.map((settings) => ({ ...fixture, settings })));
    const outcomes = await runPrograms(runs, target);
    expect(runs).not.toEqual([]);
    for (const [index, { name, settings, stdout, stderr }] of runs.entries()) {
      const status = /^error: /m.test(stderr) ? 1 : 0;
      expect.soft(outcomes[index], `${name} ${JSON.stringify(settings)}`).toEqual({ status, stdout, stderr });
    }
  });
}
