import type { Reporter, TestModule } from "vitest/node";
import { missingToolAdvice } from "./tools.ts";

const NAMES_PER_FILE = 5;

function skippedIn(module: TestModule): string[] {
  const names = [...module.children.allTests("skipped")].map((test) => `    ${test.fullName}`);
  if (names.length === 0) return [];
  const rest = names.length - NAMES_PER_FILE;
  return [
    `  ${module.relativeModuleId}`,
    ...names.slice(0, NAMES_PER_FILE),
    ...(rest > 0 ? [`    and ${rest} more`] : []),
  ];
}

/** Ends a run that lacked a tool by saying which tests were skipped and what to install. */
export const skippedReporter: Reporter = {
  onTestRunEnd(modules) {
    const advice = missingToolAdvice();
    const skipped = modules.flatMap(skippedIn);
    if (advice.length > 0 && skipped.length > 0) console.log(["Skipped tests:", ...skipped, "", ...advice].join("\n"));
  },
};
