import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { embedBundle } from "./scripts/embed.mjs";
import { skippedReporter } from "./test/support/skipped-reporter.ts";

/** Vitest starts with the largest files. These are small and the slowest, and would end the run on one core. */
class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(/conformance|fuzz|limits/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  plugins: [embedBundle],
  test: {
    include: ["test/**/*.test.ts"],
    // They install large packages: `npm run test:hosts`.
    exclude: ["test/hosts/**"],
    reporters: ["default", skippedReporter],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: "100%",
    sequence: { sequencer: SlowestFirst },
    // Tests run dune, bundlers and a browser. No test is timed, so these only end one that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 60_000 } },
  },
  server: { watch: { ignored: ["**/.scratch/**", "**/_build/**"] } },
});
