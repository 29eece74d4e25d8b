// Small programs reach the code for long blocks, spent budgets and deep nesting once the thresholds are lowered.
import { expect, test, vi } from "vitest";
import { compileProgram } from "../support/programs.ts";
import { lacks } from "../support/tools.ts";
import { expectAgreement } from "./expect-agreement.ts";

vi.mock(import("../../src/threshold.ts"), () => ({ threshold: (_usual, lowered) => lowered }));

test("the thresholds are lowered here", () => {
  const files = compileProgram("type t = A of int | B of int | C of int | D of int | E of int", "ocaml");
  expect(files.find(({ path }) => path === "lib/main.ml")?.text).toContain("t'more1");
});

test("JavaScript agrees with the interpreter", () => expectAgreement({ target: "js", seed: 3, count: 54 }));

test.skipIf(lacks("ocaml"))("OCaml agrees with the interpreter", () =>
  expectAgreement({ target: "ocaml", seed: 4, count: 18 }),
);
