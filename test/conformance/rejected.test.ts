import { expect, test } from "vitest";
import { fixturesIn } from "../support/fixtures.ts";
import { checkProgram } from "../support/programs.ts";

test.each(fixturesIn("rejected"))("$name is rejected at its line, once", ({ file, source, failure }) => {
  const errors = checkProgram(source).diagnostics.filter(({ severity }) => severity === "error");
  expect(errors).toMatchObject([{ file, line: Number(failure) }]);
  expect(errors[0]?.code).not.toBe("compiler-fault");
});
