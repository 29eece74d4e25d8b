import fc from "fast-check";
import { expect, test } from "vitest";
import { lacks } from "../support/tools.ts";
import { expectAgreement } from "./expect-agreement.ts";
import { programs } from "./generate/arbitrary.ts";
import { FEATURES } from "./generate/features.ts";

test("every feature is in at least one program in fifty", () => {
  const sample = fc.sample(programs(), { seed: 1, numRuns: 500 });
  const isRare = (feature: (typeof FEATURES)[number]): boolean =>
    sample.filter(({ features }) => features.includes(feature)).length < 10;
  expect(FEATURES.filter(isRare)).toEqual([]);
});

test("JavaScript agrees with the interpreter", () => expectAgreement({ target: "js", seed: 1, count: 108 }));

test.skipIf(lacks("ocaml"))("OCaml agrees with the interpreter", () =>
  expectAgreement({ target: "ocaml", seed: 2, count: 36 }),
);
