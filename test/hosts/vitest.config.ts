import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/hosts/*.test.ts"],
    globalSetup: "test/hosts/install.ts",
    maxWorkers: 1,
    testTimeout: 300_000,
    expect: { poll: { timeout: 90_000, interval: 300 } },
  },
});
