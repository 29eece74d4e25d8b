// Local functions leave the functions around them, so that OCaml makes no closure for each call.
import { expect, test } from "vitest";
import { functionsOf, visitForm } from "../../src/lower/walk.ts";
import { runPrograms } from "../support/programs.ts";
import { lacks } from "../support/tools.ts";
import { generated } from "./leftovers.ts";

/** The functions that are defined inside another local function. */
function nested(source) {
  const names = [];
  visitForm(generated(source).definitions[0].members[0].lambda.body, {
    block({ steps }, depth) {
      if (depth > 0) names.push(...steps.flatMap(functionsOf).map(({ variable }) => variable.text));
    },
  });
  return names;
}

const around = (inner) => `let run n =
  let rec outer i = if i = 0 then 0 else ${inner} in
  outer n`;

const CASES = [
  ["a loop", around("let rec inner j = if j = 0 then i else j + inner (j - 1) in inner i + outer (i - 1)"), [], "50"],
  [
    "a loop that calls back",
    around("let rec inner j = if j = 0 then outer (i - 1) else i + inner (j - 1) in inner 2"),
    [],
    "30",
  ],
  [
    "a loop inside a loop",
    around(`let rec inner j = if j = 0 then outer (i - 1) else
      let rec most k = if k = 0 then inner (j - 1) else i * j + most (k - 1) in most 2 in inner 2`),
    [],
    "90",
  ],
  [
    "one that escapes",
    around("let rec inner j = if j = 0 then i else hd (reverse [inner]) (j - 1) in inner 3 + outer (i - 1)"),
    ["inner"],
    "15",
  ],
  [
    "one that would need too many arguments",
    around(`${[..."abcdefgh"].map((name, index) => `let ${name} = i * ${index + 2} in`).join(" ")}
      let rec inner j = if j = 0 then a + b + c + d + e + f + g + h else inner (j - 1) in inner 3 + outer (i - 1)`),
    ["inner"],
    "660",
  ],
];

test.for(CASES)("%s", ([, source, stays]) => {
  expect(nested(source)).toEqual(stays);
});

test.skipIf(lacks("ocaml"))("their answers are right", async () => {
  const runs = CASES.map(([, source]) => ({ source: `${source};; print (run 5)`, transcript: false }));
  expect((await runPrograms(runs, "ocaml")).map(({ stdout }) => stdout)).toEqual(CASES.map((each) => each[3]));
});
