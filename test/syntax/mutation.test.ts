// Whatever the input, the front end ends in well-formed definitions or in problems that lie within the file.
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../src/syntax/parser.ts";
import { KEYWORDS } from "../../src/syntax/token.ts";
import { shapeOf } from "../desugar/invariants.ts";
import { frontEnd } from "./front-end.ts";

const FIXTURES = new URL("../../fixtures/", import.meta.url);
const SAMPLES = ["agreed/", "ours/"].flatMap((folder) =>
  readdirSync(new URL(folder, FIXTURES))
    .filter((name) => name.endsWith(".eff"))
    .sort()
    .map((name) => readFileSync(new URL(folder + name, FIXTURES), "utf8")),
);
const PIECES = [
  ...KEYWORDS,
  ..."( ) [ ] { } (* *) \" ' \\ | -> ; ;; , . : :: # - = * 1 -1.0 x when val Some 'a é".split(" "),
  "\n",
  "\n\n",
  "(* c *)\n",
];

const edit = fc.record({
  at: fc.nat(),
  remove: fc.constantFrom(0, 0, 1, 2, 6),
  insert: fc.option(fc.constantFrom(...PIECES)),
  copy: fc.option(fc.nat(), { freq: 2 }),
});

const mutation = fc
  .tuple(fc.constantFrom(...SAMPLES), fc.array(edit, { minLength: 1, maxLength: 3 }))
  .map(([sample, edits]) => {
    const words = sample.split(/(?<=\W)|(?=\W)/u);
    const versions = edits.map(({ at, remove, insert, copy }) => {
      words.splice(at % words.length, remove, (copy === null ? insert : words[copy % words.length]) ?? "");
      return words.join("");
    });
    return { sample, versions, mutant: words.join("") };
  });

function expectSound(input: string | Uint8Array): boolean {
  const { text, items, problems } = frontEnd(input);
  const places = problems.flatMap((problem) => [problem.at, ...problem.labels.map((label) => label.at)]);
  expect(places.filter(({ start, end }) => !(start >= 0 && start < end && end <= text.length))).toEqual([]);
  expect(items.flatMap((item) => item.definitions.flatMap(({ definition }) => shapeOf(definition).faults))).toEqual([]);
  return problems.length === 0;
}

test("mutated programs", () => {
  const verdicts = new Set<boolean>();
  fc.assert(
    fc.property(mutation, ({ mutant }) => void verdicts.add(expectSound(mutant))),
    { seed: 1, numRuns: 800 },
  );
  expect(verdicts.size).toBe(2);
});

test("random bytes, text and tokens", () => {
  const tokens = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(" "));
  const input = fc.oneof(fc.uint8Array({ maxLength: 60 }), fc.string({ unit: "binary" }), fc.string(), tokens);
  fc.assert(
    fc.property(input, (each) => void expectSound(each)),
    { seed: 2, numRuns: 800 },
  );
});

test("parsing after an edit equals parsing afresh", () => {
  const property = fc.property(mutation, ({ sample, versions }) => {
    let previous = parse(sample);
    for (const text of [...versions, sample]) {
      previous = parse(text, previous);
      expect(previous).toEqual(parse(text));
    }
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});
