import { expect, test } from "vitest";
import { fixturesIn } from "../support/fixtures.ts";
import { compileProgram } from "../support/programs.ts";

const FIXTURES = ["agreed", "ours", "programs"].flatMap(fixturesIn);

/** In bytes, without the runtime, which would hide any growth. */
function size({ source }, target, optimize) {
  return compileProgram(source, target, { optimize, verify: false })
    .filter(({ path }) => /^lib\/.*\.ml$|(?<!eff-runtime)\.mjs$/.test(path))
    .reduce((total, { text }) => total + text.length, 0);
}

test.for(["js", "ocaml"])("on %s, no fixture grows to more than three times its unoptimised size", (target) => {
  const growth = FIXTURES.map((each) => [each.name, size(each, target, true) / size(each, target, false)]);
  expect(growth.filter(([, factor]) => !(factor <= 3))).toEqual([]);
});
