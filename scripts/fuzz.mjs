// `npm run fuzz`. Its flags are in docs/testing.md.
import { withBundle } from "./bundle-tests.mjs";

const lowerThresholds = {
  name: "lower-thresholds",
  load: {
    filter: { id: /src[\\/]threshold\.ts$/ },
    handler: () => "export const threshold = (_, lowered) => lowered;",
  },
};

await withBundle(
  "./test/fuzz/main.ts",
  process.argv.includes("--lowered") ? [lowerThresholds] : [],
  (url) => import(url),
);
